// What the user has typed and chosen. It is kept in the browser, so a reload loses nothing.

import { field, h } from "./dom.js";

/** @typedef {{ files: Record<string, string>, left: string, right: string, relation: string, properties: string[] }} Work */

const initial = {
  files: /** @type {Record<string, string>} */ ({}),
  /** The CAAL project that each file came from. */
  projects: /** @type {Record<string, string>} */ ({}),
  /** The models that each file offers. */
  starts: /** @type {Record<string, string[]>} */ ({}),
  properties: /** @type {string[]} */ ([]),
  open: "", left: "", right: "", relation: "bisim", preorder: false, reduction: "nothing",
  property: 0, game: "two models", role: "the losing side", moves: /** @type {number[]} */ ([]),
  view: "Model", theme: "", served: "",
};

/** @type {typeof initial} */
export const store = { ...initial, ...JSON.parse(localStorage.getItem("munu") ?? "{}") };

/** @param {Partial<typeof initial>} changes */
export function update(changes) {
  Object.assign(store, changes);
  try {
    localStorage.setItem("munu", JSON.stringify(store));
  } catch {
    window.onbeforeunload = (event) => event.preventDefault();
  }
}

/** Makes the change and draws the view again. @param {Partial<typeof initial>} changes */
export function change(changes) {
  update(changes);
  window.dispatchEvent(new Event("redraw"));
}

/**
 * A field for a model: a file, or a process over a file's definitions.
 * @param {string} name
 * @param {"left" | "right"} key
 */
export function modelField(name, key) {
  const input = h("input", { type: "text", value: store[key], spellcheck: false });
  input.onchange = () => change({ [key]: input.value, moves: [] });
  input.setAttribute("list", key);
  const options = Object.keys(store.files).flatMap((file) => store.starts[file]?.map((start) => `${file}:${start}`) ?? []);
  const all = [...options, ...Object.keys(store.files)];
  return field(name, input, h("datalist", { id: key }, ...all.map((value) => h("option", { value }))));
}
