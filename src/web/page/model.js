// The Model view: files, examples, and the editor.

import { post } from "./api.js";
import { LIMITS } from "./backend.js";
import { button, choice, fill, h, problems } from "./dom.js";
import { editor } from "./editor.js";
import { save } from "./saving.js";
import { change, edit, fileNames, files, freeName, isIn, opened, redraw, remove, store, update } from "./store.js";

/** @typedef {{ title: string, files: Record<string, string>, left: string, right: string, relation: string, properties: string[] }} Example */
/** @typedef {{ name: string, text: string, properties: string[], project?: string }} Imported */

/** @type {Example[]} */
export const examples = [];

/** An example keeps its text and its properties as they were edited. @param {Example} example */
export function takeExample({ files: texts, left, right, relation, properties }) {
  for (const [name, text] of Object.entries(texts)) {
    if (!files.has(name)) edit({ text, properties }, name);
    const sides = isIn(left, name) ? { left, right } : { left: right, right: left };
    edit({ ...sides, relation, preorder: false, moves: [], run: [] }, name);
  }
  update({ open: Object.keys(texts)[0] });
}

/** @param {Imported} file */
export function adopt({ name: wanted, text, properties, project }) {
  const name = freeName(wanted, (file) => file.text === text);
  // Another version of a file is asked the same properties.
  const asked = [...new Set([...(files.get(name) ?? files.get(wanted))?.properties ?? [], ...properties])];
  if (!files.has(name)) edit({ text, left: name }, name);
  edit({ ...(asked.length > 0 && { properties: asked }), ...(project && { project }) }, name);
  update({ open: name });
}

/**
 * @param {string} name
 * @param {string} text
 */
function create(name, text) {
  adopt({ name, text, properties: [] });
  redraw();
}

/** A button that undoes all edits, if the open file came from an example. */
function restorer() {
  const example = examples.find((other) => Object.hasOwn(other.files, store.open));
  if (!example) return null;

  return button("Restore the example", () => {
    const [text, { properties }] = [example.files[store.open], example];
    const isEdited = opened().text !== text || String(opened().properties) !== String(properties);
    if (isEdited && !confirm(`Restore ${store.open} and its properties? Your changes to them are lost.`)) return;
    change({ text, properties, property: 0, moves: [], run: [] });
  });
}

function fileRow(/** @type {string} */ name) {
  const close = () => {
    if (!confirm(`Close ${name}? Its properties, and what you have not saved, are lost.`)) return;
    remove(name);
    redraw();
  };
  const open = button(name, () => (update({ open: name }), redraw()), `item grow mono ${name === store.open ? "current" : ""}`);
  return h("div", { className: "row" }, open, files.size > 1 && Object.assign(button("×", close, "quiet"), { ariaLabel: `Close ${name}` }));
}

/**
 * @param {HTMLElement} side
 * @param {HTMLElement} stage
 */
export function model(side, stage) {
  const messages = h("div", { className: "card stack", role: "status" });
  const picker = h("input", { type: "file", hidden: true });
  picker.onchange = async () => {
    const file = /** @type {File} */ (picker.files?.[0]);
    /** @type {import("./api.js").Reply<Imported>} */
    const reply = await post(`import/${encodeURIComponent(file.name)}`, file);
    if (!reply.report) return fill(messages, ...problems(reply));
    adopt(reply.report);
    redraw();
  };
  const own = store.open.match(/\.\w+$/)?.[0] ?? "";
  const format = choice([...new Set([own, ...(own === ".ccs" ? [".caal"] : []), ".aut", ".graph", ".svg"])], own, () => {});
  format.ariaLabel = "Format to save in";
  const offer = (/** @type {Example} */ example) => button(example.title, () => (takeExample(example), redraw()), "item quiet");
  fill(
    side,
    h("h2", {}, "Files"),
    ...fileNames().map(fileRow),
    h("div", { className: "row" },
      button("New CCS", () => create("new.ccs", "P = a.P;\n")),
      button("New mCRL2", () => create("new.mcrl2", "act a;\nproc P = a . P;\ninit P;\n")),
      button("Open…", () => picker.click()), picker),
    h("div", { className: "row" }, button("Save as", () => save(format.value, messages)), format),
    restorer(),
    h("h2", {}, "Examples"),
    h("div", { className: "stack" }, ...examples.map(offer)),
    h("p", { className: "note" }, LIMITS),
  );
  fill(stage, editor(messages), messages);
}
