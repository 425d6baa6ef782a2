// The frame: the tabs, the theme, and what is there at the start.

import { cancel } from "./api.js";
import { check } from "./check.js";
import { compare } from "./compare.js";
import { button, fill, h } from "./dom.js";
import { explore } from "./explore.js";
import { adopt, examples, model, takeExample } from "./model.js";
import { play } from "./play.js";
import { change, store, update } from "./store.js";

/** @type {Record<string, (side: HTMLElement, stage: HTMLElement) => unknown>} */
const VIEWS = { Model: model, Explore: explore, Check: check, Compare: compare, Play: play };

const element = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const controls = () => [...document.querySelectorAll(/** @type {"button"} */ ("nav button, aside :is(button, input, select)"))];

function draw() {
  const focused = controls().findIndex((control) => control === document.activeElement);
  cancel();
  document.documentElement.dataset.theme = store.theme;
  const tab = (/** @type {string} */ view) => Object.assign(button(view, () => change({ view })), { role: "tab", ariaSelected: String(view === store.view) });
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
if (!store.open) takeExample(examples[0]);
element("cancel").onclick = cancel;
element("theme").onclick = () => {
  const dark = store.theme ? store.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  update({ theme: (document.documentElement.dataset.theme = dark ? "light" : "dark") });
};
// After the event that caused it, so that the focus has come to rest.
window.addEventListener("redraw", () => setTimeout(draw));
draw();
