// The Model view: files, examples, and an editor that underlines errors as one types.

import { ask, post } from "./api.js";
import { button, choice, fill, h, problems } from "./dom.js";
import { chosen, edit, fileNames, files, isIn, opened, redraw, remove, store, update } from "./store.js";

/** @typedef {{ title: string, files: Record<string, string>, left: string, right: string, relation: string, properties: string[] }} Example */
/** @typedef {{ name: string, text: string, properties: string[], project?: string }} Imported */
/** @typedef {{ className: string, options?: Record<string, string> }} Stored a property in a CAAL project */

/** @type {Example[]} */
export const examples = [];

/** A name under which `text` replaces nothing else. */
function freeName(/** @type {string} */ wanted, /** @type {string} */ text) {
  let name = wanted;
  for (let number = 2; (files.get(name)?.text ?? text) !== text; number += 1) name = wanted.replace(/(\.\w+)?$/, `-${number}$1`);
  return name;
}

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
  const name = freeName(wanted, text);
  // Another version of a file is asked the same properties.
  const asked = [...new Set([...(files.get(name) ?? files.get(wanted))?.properties ?? [], ...properties])];
  if (!files.has(name)) edit({ text, left: name, right: name }, name);
  edit({ ...(asked.length > 0 && { properties: asked }), ...(project && { project }) }, name);
  update({ open: name });
}

function download(/** @type {string} */ name, /** @type {string} */ text) {
  h("a", { download: name, href: URL.createObjectURL(new Blob([text])) }).click();
}

/** The open file as a CAAL project. What the project held stays as it was, but for formulas that left Check's list. */
function asProject(/** @type {string} */ title) {
  const { text, project, properties, starts } = opened();
  /** @type {{ properties: Stored[] }} */
  const old = { id: null, title, properties: [], inputMode: "CCS", ...JSON.parse(project || "{}") };
  // Opening a project drops CAAL's comments and respells its variables, so those do not tell formulas apart.
  const bare = (/** @type {string} */ formula) => formula.replace(/\b[A-Z][\w'?!#-]*/g, (name) => name.replace(/[\W_]/g, "")).replace(/\s/g, "").replace(/;$/, "");
  const formulaOf = (/** @type {Stored} */ { options }) => bare(`${options?.definitions ?? ""}\n${options?.topFormula ?? ""}`.replace(/(?<=^|;)\s*\*.*/gm, ""));
  const kept = old.properties.filter((stored) => stored.className !== "HML" || properties.map(bare).includes(formulaOf(stored)));
  const start = chosen("left").slice(store.open.length + 1);
  const process = isIn(chosen("left"), store.open) && starts.includes(start) ? start : (starts.at(-1) ?? "");
  const added = properties.filter((formula) => !["", ...kept.map(formulaOf)].includes(bare(formula))).map((formula) => {
    const [, definitions = "", top] = formula.trim().replace(/;$/, "").match(/^(.*;)?\s*(.*)$/s) ?? [];
    return { className: "HML", status: 3, options: { process, definitions, topFormula: `${top};`, comment: "" } };
  });
  const note = `Stored ${added.length} of Check's properties for ${process}, as typed. munu reads them back; CAAL reads only its own syntax, which has no Inv, not, ctl or ltl.`;
  return { text: JSON.stringify({ ...old, ccs: text, properties: [...kept, ...added] }), note: added.length > 0 && note };
}

/** Saves the open file as it is, in a CAAL project, or converted. */
async function save(/** @type {string} */ ending, /** @type {HTMLElement} */ messages) {
  const name = store.open.replace(/(\.\w+)?$/, ending);
  if (name === store.open) return download(name, opened().text);
  if (ending === ".caal") {
    const { text, note } = asProject(name.slice(0, -5));
    if (note) fill(messages, h("p", { className: "problem warning" }, note));
    return download(name, text);
  }
  /** @type {import("./api.js").Reply<{ text: string }>} */
  const reply = await ask("export", ["convert", isIn(chosen("left"), store.open) ? chosen("left") : store.open, "-o", name]);
  fill(messages, ...problems(reply));
  if (reply.report) download(name, reply.report.text);
}

/** The patterns of the comments and the keywords in a file with this name. */
function dialect(/** @type {string} */ name) {
  if (/\.mcrl2$/i.test(name)) {
    return { comment: "%.*", keywords: "sort|struct|cons|map|var|eqn|glob|act|proc|init|sum|tau|delta|allow|block|comm|hide|rename" };
  }
  const keywords = "agent|proc|set|const|when|sum|par|tau|init|des|system|process|event|clock|int|location|edge|sync";
  return { comment: /\.(graph|tck)$/i.test(name) ? "#.*" : "(?<=^|;)\\s*\\*.*", keywords };
}

/**
 * The lines in coloured pieces, with the problems' places underlined.
 * @param {string} text
 * @param {import("./api.js").Reply<unknown> | null} reply
 */
function highlighted(text, reply) {
  if (text.length > 200_000) return [text, "\n"];
  const { comment, keywords } = dialect(store.open);
  const keyword = `\\b(?:${keywords})\\b`;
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
  let end = -1;
  return lines.map((line) => {
    const own = classes.slice(end + 1, (end += line.length + 1));
    const cuts = [...own.keys()].filter((at) => at === 0 || own[at] !== own[at - 1]);
    return h("div", {}, ...cuts.map((at, index) => h("span", { className: own[at] }, line.slice(at, cuts[index + 1]))));
  });
}

/** Notes what a file defines, and which of the chosen processes are gone from it. */
function noteStarts(/** @type {string} */ name, /** @type {string[]} */ starts) {
  const isGone = (/** @type {string} */ start) => /^[A-Za-z][\w'-]*$/.test(start) && !starts.includes(start);
  const models = [...files.values()].flatMap(({ left, right }) => [left, right]);
  const missing = models.filter((model) => isIn(model, name) && isGone(model.slice(name.length + 1)));
  const differs = String(missing) !== String(files.get(name)?.missing);
  edit({ starts, missing }, name);
  if (differs && store.view !== "Model") redraw();
}

function editor(/** @type {HTMLElement} */ messages) {
  const [name, shown] = [store.open, h("pre", { ariaHidden: "true" })];
  const area = h("textarea", { value: opened().text, spellcheck: false, ariaLabel: `The text of ${name}` });
  let timer = 0;
  const lint = async () => {
    const text = files.get(name)?.text;
    /** @type {import("./api.js").Reply<{ starts: string[] }>} */
    const reply = await ask("lint", ["info", name]);
    if (text === undefined || text !== files.get(name)?.text) return;
    fill(shown, ...highlighted(area.value, reply));
    const found = problems(reply);
    fill(messages, ...found, found.length === 0 && h("p", { className: "note" }, "✓ No errors."));
    if (reply.report) noteStarts(name, reply.report.starts);
  };
  area.oninput = () => {
    edit({ text: area.value }, name);
    for (const [other, { left, right }] of files) if (isIn(left, name) || isIn(right, name)) edit({ moves: [], run: [] }, other);
    fill(shown, ...highlighted(area.value, null));
    clearTimeout(timer);
    timer = setTimeout(lint, 200);
  };
  fill(shown, ...highlighted(area.value, null));
  lint();
  return h("div", { className: "editor" }, shown, area);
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
  const create = () => {
    adopt({ name: "new.ccs", text: "P = a.P;\n", properties: [] });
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
    h("div", { className: "row" }, button("New", create), button("Open…", () => picker.click()), picker),
    h("div", { className: "row" }, button("Save as", () => save(format.value, messages)), format),
    h("h2", {}, "Examples"),
    h("div", { className: "stack" }, ...examples.map(offer)),
  );
  fill(stage, editor(messages), messages);
}
