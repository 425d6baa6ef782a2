// The Model view: files, examples, and an editor that underlines errors as one types.

import { ask, post } from "./api.js";
import { button, choice, fill, h, problems } from "./dom.js";
import { change, store, update } from "./store.js";

/** @typedef {import("./store.js").Work & { title: string }} Example */
/** @typedef {{ name: string, text: string, properties: string[], project?: string }} Imported */

/** @type {Example[]} */
export const examples = [];

/** A name under which `text` replaces nothing else. */
function freeName(/** @type {string} */ wanted, /** @type {string} */ text) {
  let name = wanted;
  for (let number = 2; (store.files[name] ?? text) !== text; number += 1) name = wanted.replace(/(\.\w+)?$/, `-${number}$1`);
  return name;
}

/** An example that was edited stays as it was edited. @param {Example} example */
export function takeExample({ files, left, right, relation, properties }) {
  const choices = { left, right, relation, properties: [...properties], property: 0, preorder: false, moves: [] };
  update({ files: { ...files, ...store.files }, open: Object.keys(files)[0], ...choices });
}

/** @param {Imported} file */
export function adopt({ name: wanted, text, properties, project }) {
  const name = freeName(wanted, text);
  const projects = project ? { ...store.projects, [name]: project } : store.projects;
  const asked = properties.length > 0 ? properties : store.properties.length > 0 ? store.properties : ["Inv(<->tt)"];
  update({ files: { ...store.files, [name]: text }, projects, open: name, left: name, right: store.right || name, properties: asked, property: 0, moves: [] });
}

function download(/** @type {string} */ name, /** @type {string} */ text) {
  h("a", { download: name, href: URL.createObjectURL(new Blob([text])) }).click();
}

/** Saves the open file as it is, in a CAAL project, or converted. */
async function save(/** @type {string} */ ending, /** @type {HTMLElement} */ messages) {
  const [name, text] = [store.open.replace(/(\.\w+)?$/, ending), store.files[store.open]];
  if (name === store.open) return download(name, text);
  if (ending === ".caal") {
    const blank = { id: null, title: name.slice(0, -5), properties: [], inputMode: "CCS" };
    return download(name, JSON.stringify({ ...blank, ...JSON.parse(store.projects[store.open] ?? "{}"), ccs: text }));
  }
  /** @type {import("./api.js").Reply<{ text: string }>} */
  const reply = await ask("export", ["convert", store.left.startsWith(store.open) ? store.left : store.open, "-o", name]);
  fill(messages, ...problems(reply));
  if (reply.report) download(name, reply.report.text);
}

/**
 * The text in coloured pieces, with the problems' places underlined.
 * @param {string} text
 * @param {import("./api.js").Reply<unknown> | null} reply
 */
function highlighted(text, reply) {
  if (text.length > 200_000) return [text];
  const comment = /\.(graph|tck)$/i.test(store.open) ? "#.*" : "(?<=^|;)\\s*\\*.*";
  const keyword = "\\b(?:agent|proc|set|const|when|sum|par|tau|init|des|system|process|event|clock|int|location|edge|sync)\\b";
  const pattern = new RegExp(`(?<comment>${comment})|(?<quoted>".*?")|(?<keyword>${keyword})|(?<name>\\b[A-Z][\\w']*)`, "gm");
  const classes = Array.from({ length: text.length + 1 }, () => "");
  for (const match of text.matchAll(pattern)) {
    classes.fill(Object.entries(match.groups ?? {}).find(([, found]) => found)?.[0] ?? "", match.index, match.index + match[0].length);
  }
  const lines = text.split("\n");
  for (const problem of reply ? [...reply.warnings, reply.error] : []) {
    if (problem?.place?.file !== store.open) continue;
    const { line, column, width } = problem.place;
    const start = lines.slice(0, line - 1).reduce((sum, before) => sum + before.length + 1, column - 1);
    classes.fill(problem === reply?.error ? "error" : "warning", start - Number(width === 0), start + width);
  }
  const cuts = [...classes.keys()].filter((at) => at === 0 || classes[at] !== classes[at - 1]);
  return cuts.map((at, index) => h("span", { className: classes[at] }, text.slice(at, cuts[index + 1])));
}

function editor(/** @type {HTMLElement} */ messages) {
  const [name, shown] = [store.open, h("pre", { ariaHidden: "true" })];
  const area = h("textarea", { value: store.files[name], spellcheck: false, ariaLabel: `The text of ${name}` });
  let timer = 0;
  const lint = async () => {
    const text = area.value;
    /** @type {import("./api.js").Reply<{ starts: string[] }>} */
    const reply = await ask("lint", ["info", name]);
    if (text !== area.value) return;
    fill(shown, ...highlighted(text, reply), "\n");
    fill(messages, ...problems(reply), reply.report && h("p", { className: "note" }, "✓ No errors."));
    if (reply.report) update({ starts: { ...store.starts, [name]: reply.report.starts } });
  };
  area.oninput = () => {
    update({ files: { ...store.files, [name]: area.value }, moves: [] });
    fill(shown, ...highlighted(area.value, null), "\n");
    clearTimeout(timer);
    timer = setTimeout(lint, 200);
  };
  fill(shown, ...highlighted(area.value, null), "\n");
  lint();
  return h("div", { className: "editor" }, shown, area);
}

function fileRow(/** @type {string} */ name) {
  const close = () => {
    if (!confirm(`Close ${name}? What you have not saved is lost.`)) return;
    const files = Object.fromEntries(Object.entries(store.files).filter(([other]) => other !== name));
    change({ files, open: name === store.open ? Object.keys(files)[0] : store.open });
  };
  const open = button(name, () => change({ open: name }), `item grow mono ${name === store.open ? "current" : ""}`);
  const closable = Object.keys(store.files).length > 1;
  return h("div", { className: "row" }, open, closable && Object.assign(button("×", close, "quiet"), { ariaLabel: `Close ${name}` }));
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
    change({});
  };
  const create = () => {
    adopt({ name: "new.ccs", text: "P = a.P;\n", properties: [] });
    change({});
  };
  const own = store.open.match(/\.\w+$/)?.[0] ?? "";
  const format = choice([...new Set([own, ...(own === ".ccs" ? [".caal"] : []), ".aut", ".graph", ".svg"])], own, () => {});
  format.ariaLabel = "Format to save in";
  const offer = (/** @type {Example} */ example) => button(example.title, () => change((takeExample(example), {})), "item quiet");
  fill(
    side,
    h("h2", {}, "Files"),
    ...Object.keys(store.files).map(fileRow),
    h("div", { className: "row" }, button("New", create), button("Open…", () => picker.click()), picker),
    h("div", { className: "row" }, button("Save as", () => save(format.value, messages)), format),
    h("h2", {}, "Examples"),
    h("div", { className: "stack" }, ...examples.map(offer)),
  );
  fill(stage, editor(messages), messages);
}
