// The frame: the tabs, the theme, and what is there at the start.

import { cancel } from "./api.js";
import { send } from "./backend.js";
import { check } from "./check.js";
import { compare } from "./compare.js";
import { survey } from "./definitions.js";
import { button, dialog, fill, h } from "./dom.js";
import { explore } from "./explore.js";
import { adopt, examples, model, takeExample } from "./model.js";
import { play } from "./play.js";
import { link, openLink } from "./share.js";
import { VIEW_NAMES, fileNames, files, redraw, store, update } from "./store.js";
import { sheet } from "./syntax.js";

/** @type {Record<string, (side: HTMLElement, stage: HTMLElement) => unknown>} */
const VIEWS = { Model: model, Explore: explore, Check: check, Compare: compare, Play: play };

const element = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const controls = () => [...document.querySelectorAll(/** @type {"button"} */ ("nav button, aside :is(button, input, select, textarea)"))];

function tab(/** @type {string} */ view) {
  const selected = view === store.view;
  return Object.assign(button(view, () => (update({ view }), redraw())), { role: "tab", ariaSelected: String(selected), tabIndex: selected ? 0 : -1 });
}

/** @param {KeyboardEvent} event */
function moveAmongTabs(event) {
  const tabs = [...element("tabs").querySelectorAll("button")];
  const at = tabs.findIndex((other) => other === event.target);
  const index = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[event.key];
  if (index === undefined || event.altKey) return;
  event.preventDefault();
  tabs.at(index)?.focus();
  tabs.at(index)?.click();
}

function draw() {
  const focused = controls().findIndex((control) => control === document.activeElement);
  cancel();
  document.documentElement.dataset.theme = store.theme;
  if (files.size === 0) takeExample(examples[0]);
  if (!files.has(store.open)) update({ open: fileNames()[0] });
  fill(element("tabs"), ...VIEW_NAMES.map(tab));
  const [side, stage] = [h("aside"), h("section")];
  fill(element("view"), side, stage).className = store.view.toLowerCase();
  VIEWS[store.view](side, stage);
  if (document.activeElement === document.body) controls()[focused]?.focus();
  survey();
}

/** @param {string} text */
const complaint = (text) => h("p", { className: "problem error" }, text);

async function share() {
  try {
    const address = h("input", { type: "text", value: await link(), readOnly: true, ariaLabel: "The link" });
    const copy = button("Copy", () => {
      address.select();
      copy.textContent = document.execCommand("copy") ? "Copied" : "Copy it by hand";
    });
    const note = "The link holds the model, its properties and this view. Whoever opens it keeps their own files.";
    dialog("Share", h("p", {}, note), address, h("div", { className: "row" }, copy));
    address.select();
  } catch (error) {
    dialog("Share", complaint(`There is no link for this: ${/** @type {Error} */ (error).message}. Save the file and send that.`));
  }
}

async function followLink() {
  const refusal = await openLink();
  if (refusal) dialog("A shared link", complaint(refusal));
}

const start = await send("start").catch((error) => {
  fill(element("view"), h("section", {}, complaint(error.message)));
  throw error;
});
examples.push(...start.examples);
// The file from the command line is taken once, so that a reload keeps the user's edits to it.
if (start.file && store.served !== start.file.name + start.file.text) {
  adopt(start.file);
  update({ served: start.file.name + start.file.text });
}
element("tabs").onkeydown = moveAmongTabs;
element("cancel").onclick = cancel;
element("share").onclick = share;
element("syntax").onclick = () => dialog("Syntax", ...sheet());
element("theme").onclick = () => {
  const dark = store.theme ? store.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  update({ theme: (document.documentElement.dataset.theme = dark ? "light" : "dark") });
};
// After the event that caused it, so that the focus has come to rest.
window.addEventListener("redraw", () => setTimeout(draw));
window.addEventListener("hashchange", () => followLink().then(redraw));
await followLink();
draw();
