// What each file defines, and the list from which a process is picked.

import { ask } from "./api.js";
import { field, fill, h } from "./dom.js";
import { change, chosen, edit, fileNames, files, isIn, redraw, store } from "./store.js";

/** The value of the list's last entry, which no model has. */
const ANOTHER = "";

/** For each file, the text that was last read for its definitions. @type {Map<string, string>} */
const surveyed = new Map();

/**
 * Reads a file for its faults, and notes what it defines. Gives nothing if it has changed meanwhile.
 * @param {string} name
 */
export async function lint(name) {
  const text = files.get(name)?.text;
  if (text === undefined) return null;
  surveyed.set(name, text);

  /** @type {import("./api.js").Reply<{ starts: string[], last: string | null }>} */
  const reply = await ask("lint", ["info", name]);
  if (text !== files.get(name)?.text) return null;
  if (reply.report) noteStarts(name, reply.report.starts, reply.report.last ?? "");
  return reply;
}

/** Reads the files that no editor has shown yet. */
export function survey() {
  for (const [name, { text }] of files) {
    if (surveyed.get(name) !== text) lint(name);
  }
}

/**
 * Notes what a file defines, and which of the chosen processes are gone from it.
 * @param {string} name
 * @param {string[]} starts
 * @param {string} last
 */
function noteStarts(name, starts, last) {
  const missing = [];
  for (const model of [...files.values()].flatMap(({ left, right }) => [left, right])) {
    const start = model.slice(name.length + 1);
    if (isIn(model, name) && /^[A-Za-z][\w'-]*$/.test(start) && !starts.includes(start)) missing.push(model);
  }

  const old = files.get(name);
  const differs = String(missing) !== String(old?.missing) || String(starts) !== String(old?.starts) || last !== old?.last;
  edit({ starts, missing, last }, name);
  if (differs && store.view !== "Model") redraw();
}

/**
 * The model that the user means: a bare process is looked for in the open file, and then in the others.
 * @param {string} text
 */
function resolved(text) {
  if (text.startsWith(":") || fileNames().some((name) => isIn(text, name))) return text;
  const home = [store.open, ...fileNames()].find((name) => files.get(name)?.starts.includes(text));
  return `${home ?? store.open}:${text}`;
}

/**
 * @param {"left" | "right"} key
 * @param {string} model
 */
function choose(key, model) {
  // A process that the user asks for by name gets its error, not a stand-in.
  for (const [name, { missing }] of files) edit({ missing: missing.filter((other) => other !== model) }, name);
  change({ [key]: model, moves: [], ...(key === "left" && { run: [] }) });
}

/** The entries of one file: its processes, and the file as a whole. @param {string} name */
function entries(name) {
  const { starts = [], last = "" } = files.get(name) ?? {};
  let whole = name;
  if (/\.mcrl2$/i.test(name)) whole = `init of ${name}`;
  else if (last) whole = `the last definition: ${last}`;

  const options = starts.map((start) => h("option", { value: `${name}:${start}` }, start));
  return h("optgroup", { label: name }, ...options, h("option", { value: name }, whole));
}

/**
 * A list of all definitions, and a field for any other process, such as `Buffer(3)`.
 * @param {string} name
 * @param {"left" | "right"} key
 */
export function modelField(name, key) {
  const others = fileNames().filter((file) => file !== store.open);
  const list = h("select", { ariaLabel: name });
  fill(list, ...[store.open, ...others].map(entries), h("option", { value: ANOTHER }, "Another process…"));
  const isListed = [...list.options].some(({ value }) => value === chosen(key));
  list.value = isListed ? chosen(key) : ANOTHER;

  const typed = h("input", { type: "text", spellcheck: false, ariaLabel: `${name}, as typed`, placeholder: "such as P(3) or a.P + Q" });
  typed.value = isListed ? "" : chosen(key);
  typed.onchange = () => typed.value.trim() && choose(key, resolved(typed.value.trim()));
  const second = field("", typed);
  second.hidden = isListed;

  list.onchange = () => {
    if (list.value !== ANOTHER) return choose(key, list.value);
    second.hidden = false;
    typed.focus();
  };
  return h("div", { className: "stack" }, field(name, list), second);
}
