// What the user has typed and chosen. It is kept in the browser, so a reload loses nothing.
// Each value has a key of its own, so a tab writes only what it changed and never undoes another tab's work.

export const VIEW_NAMES = ["Model", "Explore", "Check", "Compare", "Play"];

/** A file's text, and the questions that are asked while it is open. */
export const blank = {
  text: "",
  /** The CAAL project that it came from. */
  project: "",
  /** The processes that it offers. */
  starts: /** @type {string[]} */ ([]),
  /** The one that the file as a whole stands for, if it has several and no `init`. */
  last: "",
  /** Chosen models whose process it no longer defines. */
  missing: /** @type {string[]} */ ([]),
  left: "",
  /** Empty until the user picks one. */
  right: "",
  relation: "bisim", preorder: false, reduction: "nothing", depth: 2,
  properties: ["Inv(<->tt)"], property: 0, game: "two models", role: "the losing side",
  moves: /** @type {number[]} */ ([]),
  /** Explore's steps so far; one with no action is a jump. */
  run: /** @type {{ action: string, to: number }[]} */ ([]),
};
/** @typedef {typeof blank} Work */

/**
 * @template {object} T
 * @param {T} defaults
 * @returns {T}
 */
function read(defaults, suffix = "") {
  const stored = Object.keys(defaults).map((key) => [key, JSON.parse(localStorage.getItem(`munu/${key}${suffix}`) ?? "null")]);
  return { ...defaults, ...Object.fromEntries(stored.filter(([, value]) => value !== null)) };
}

function write(/** @type {object} */ changes, suffix = "") {
  try {
    for (const [key, value] of Object.entries(changes)) localStorage.setItem(`munu/${key}${suffix}`, JSON.stringify(value));
  } catch {
    window.onbeforeunload = (event) => event.preventDefault();
  }
}

const names = Object.keys(localStorage).flatMap((key) => key.match(/^munu\/text\/(.*)/s)?.slice(1) ?? []);
export const files = new Map(names.map((name) => [name, read(blank, `/${name}`)]));
export const fileNames = () => [...files.keys()].sort();
export const store = read({ open: "", view: "Model", theme: "", served: "" });
export const opened = () => files.get(store.open) ?? blank;
export const redraw = () => window.dispatchEvent(new Event("redraw"));

/** @param {Partial<typeof store>} changes */
export function update(changes) {
  write(changes);
  Object.assign(store, changes);
}

/** Changes a file, or makes it. @param {Partial<Work>} changes */
export function edit(changes, name = store.open) {
  write(changes, `/${name}`);
  files.set(name, { ...(files.get(name) ?? blank), ...changes });
}

/** Changes the open file and draws the view again. @param {Partial<Work>} changes */
export function change(changes) {
  edit(changes);
  redraw();
}

/** Whether a model is that file, or a process over its definitions. */
export const isIn = (/** @type {string} */ model, /** @type {string} */ name) => model === name || model.startsWith(`${name}:`);

export function remove(/** @type {string} */ name) {
  files.delete(name);
  for (const key of Object.keys(blank)) localStorage.removeItem(`munu/${key}/${name}`);
  for (const [other, { left, right }] of files) {
    if (isIn(left, name)) edit({ left: other, moves: [], run: [] }, other);
    if (isIn(right, name)) edit({ right: "", moves: [] }, other);
  }
}

/**
 * `wanted`, or else that name with a number: the first that no file has, or whose file will do.
 * @param {string} wanted
 * @param {(file: Work) => boolean} willDo
 */
export function freeName(wanted, willDo) {
  let name = wanted;
  for (let number = 2; ; number += 1) {
    const file = files.get(name);
    if (!file || willDo(file)) return name;
    name = wanted.replace(/(\.\w+)?$/, `-${number}$1`);
  }
}

/** A process of the open file other than the left one: its `Spec` if it can be. */
function rival() {
  const { starts, last } = opened();
  const left = chosen("left") === store.open ? `${store.open}:${last}` : chosen("left");
  const others = starts.filter((start) => `${store.open}:${start}` !== left);
  const start = others.includes("Spec") ? "Spec" : others.at(-1);
  if (start) return `${store.open}:${start}`;

  const ending = store.open.match(/\.\w+$/)?.[0] ?? "";
  const twin = starts.length === 0 && fileNames().find((name) => name !== store.open && name.endsWith(ending));
  return twin || store.open;
}

/**
 * The model on one side. Its file stands in while the process is not defined.
 * @param {"left" | "right"} key
 * @returns {string}
 */
export function chosen(key) {
  const model = opened()[key];
  if (!model) return key === "left" ? store.open : rival();
  return fileNames().find((name) => files.get(name)?.missing.includes(model)) ?? model;
}

let frame = 0;
window.addEventListener("storage", ({ key: path, newValue }) => {
  const [, key, name] = path?.match(/^munu\/(\w+)\/(.*)/s) ?? [];
  const known = files.get(name);
  if (newValue === null && key === "text") files.delete(name);
  else if (newValue !== null && known) files.set(name, { ...known, [key]: JSON.parse(newValue) });
  else if (key === "text") files.set(name, read(blank, `/${name}`));
  if (key !== "text" && key !== "properties") return;
  // A hidden tab gets no frames, so it asks the server nothing until it is looked at.
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(redraw);
});
