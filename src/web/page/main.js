// The frame: the tabs, the theme, and what is there at the start.

import { cancel } from "./api.js";
import { check } from "./check.js";
import { compare } from "./compare.js";
import { button, fill, h } from "./dom.js";
import { explore } from "./explore.js";
import { adopt, examples, model, takeExample } from "./model.js";
import { play } from "./play.js";
import { fileNames, files, redraw, store, update } from "./store.js";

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
  fill(element("tabs"), ...Object.keys(VIEWS).map(tab));
  const [side, stage] = [h("aside"), h("section")];
  fill(element("view"), side, stage).className = store.view.toLowerCase();
  VIEWS[store.view](side, stage);
  controls()[focused]?.focus();
}

const start = await (await fetch("api/start")).json();
examples.push(...start.examples);
// The file from the command line is taken once, so that a reload keeps the user's edits to it.
if (start.file && store.served !== start.file.name + start.file.text) {
  adopt(start.file);
  update({ served: start.file.name + start.file.text });
}
element("tabs").onkeydown = moveAmongTabs;
element("cancel").onclick = cancel;
element("theme").onclick = () => {
  const dark = store.theme ? store.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  update({ theme: (document.documentElement.dataset.theme = dark ? "light" : "dark") });
};
// After the event that caused it, so that the focus has come to rest.
window.addEventListener("redraw", () => setTimeout(draw));
draw();
