// Saving the open file: as it is, in a CAAL project, or converted.

import { ask } from "./api.js";
import { download, fill, h, problems } from "./dom.js";
import { chosen, isIn, opened, store } from "./store.js";

/** @typedef {{ className: string, options?: Record<string, string> }} Stored a property in a CAAL project */

/** The open file as a CAAL project. What the project held stays as it was, but for formulas that left Check's list. */
function asProject(/** @type {string} */ title) {
  const { text, project, properties, starts, last } = opened();
  /** @type {{ properties: Stored[] }} */
  const old = { id: null, title, properties: [], inputMode: "CCS", ...JSON.parse(project || "{}") };
  // Opening a project drops CAAL's comments and respells its variables, so those do not tell formulas apart.
  const bare = (/** @type {string} */ formula) => formula.replace(/\b[A-Z][\w'?!#-]*/g, (name) => name.replace(/[\W_]/g, "")).replace(/\s/g, "").replace(/;$/, "");
  const formulaOf = (/** @type {Stored} */ { options }) => bare(`${options?.definitions ?? ""}\n${options?.topFormula ?? ""}`.replace(/(?<=^|;)\s*\*.*/gm, ""));
  const kept = old.properties.filter((stored) => stored.className !== "HML" || properties.map(bare).includes(formulaOf(stored)));
  const start = chosen("left").slice(store.open.length + 1);
  const process = isIn(chosen("left"), store.open) && starts.includes(start) ? start : last || (starts.at(-1) ?? "");
  const added = properties.filter((formula) => !["", ...kept.map(formulaOf)].includes(bare(formula))).map((formula) => {
    const [, definitions = "", top] = formula.trim().replace(/;$/, "").match(/^(.*;)?\s*(.*)$/s) ?? [];
    return { className: "HML", status: 3, options: { process, definitions, topFormula: `${top};`, comment: "" } };
  });
  const note = `Stored ${added.length} of Check's properties for ${process}, as typed. munu reads them back; CAAL reads only its own syntax, which has no Inv, not, ctl or ltl.`;
  return { text: JSON.stringify({ ...old, ccs: text, properties: [...kept, ...added] }), note: added.length > 0 && note };
}

/** Saves it in the format of this ending. */
export async function save(/** @type {string} */ ending, /** @type {HTMLElement} */ messages) {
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
