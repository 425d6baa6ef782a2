// The Check view: properties with their verdicts, satisfying states, approximants and evidence.

import { ask } from "./api.js";
import { button, command, field, fill, h, problems, verdict } from "./dom.js";
import { Picture } from "./picture.js";
import { change, modelField, store, update } from "./store.js";

/** @typedef {{ holds: boolean, explanation?: string, states?: string[], steps?: { variable: string, round: number, states: string[] }[] }} Result */
/** @typedef {import("./api.js").Reply<{ results: Result[] }>} Checked */

/**
 * @param {Picture} picture
 * @param {Result} result
 */
function slider(picture, { states = [], steps = [] }) {
  const caption = h("output", { className: "mono", id: "approximant" });
  const range = h("input", { type: "range", min: "0", max: String(steps.length), value: String(steps.length), disabled: steps.length === 0 });
  const show = () => {
    const step = steps.at(range.valueAsNumber);
    const names = step?.states ?? states;
    picture.light(({ name }) => names.includes(name));
    caption.value = `✓ ${names.length} in ${step ? `${step.variable}, round ${step.round}` : "the whole formula"}`.padEnd(30, "\u00a0");
  };
  range.oninput = show;
  show();
  return field("Approximants", range, caption);
}

/**
 * @param {HTMLElement} stage
 * @param {string[]} args
 * @param {Checked} reply
 */
async function inspect(stage, args, reply) {
  const result = reply.report?.results.at(-1);
  const card = h("div", { className: "card stack" }, ...problems(reply), result && h("pre", { className: "reason" }, result.explanation), command(reply));
  fill(stage, card);
  /** @type {import("./api.js").Reply<import("./picture.js").Drawing> | undefined} */
  const drawn = result && (await ask("picture", args));
  if (!drawn?.report || !card.isConnected) return;
  const picture = new Picture(drawn.report, "The evidence is drawn in bold");
  card.before(picture.element);
  if (!drawn.report.size || drawn.report.size[0] > 5000) return;
  /** @type {Checked} */
  const detailed = await ask("run", [...args, "--states", ...(drawn.report.whole ? ["--steps"] : [])]);
  card.prepend(...(detailed.report?.results.slice(-1).map((last) => slider(picture, last)) ?? problems(detailed)));
}

/**
 * @param {HTMLElement} side
 * @param {HTMLElement} stage
 */
export function check(side, stage) {
  const rows = store.properties.map((text, index) => {
    const input = h("input", { type: "text", className: "grow", value: text, spellcheck: false, ariaLabel: `Property ${index + 1}` });
    const remove = button("×", () => change({ properties: store.properties.filter((_, other) => other !== index), property: 0 }), "quiet");
    remove.ariaLabel = `Remove property ${index + 1}`;
    const row = h("div", { className: "property" }, h("span", { className: "verdict" }, "…"), input, remove);
    const args = () => ["check", store.left, "-e", input.value];
    const decide = async () => {
      /** @type {Checked} */
      const reply = await ask("run", [...args(), "--explain"]);
      const holds = reply.report?.results.every((result) => result.holds);
      row.firstChild?.replaceWith(holds === undefined ? h("span", { className: "verdict" }, "? error") : verdict(holds, holds ? "holds" : "fails"));
      return reply;
    };
    let decided = decide();
    const select = async () => {
      update({ property: index });
      rows.forEach((other) => other.row.classList.toggle("current", other.row === row));
      const reply = await decided;
      if (store.property === index) inspect(stage, args(), reply);
    };
    input.onfocus = select;
    input.onchange = () => {
      update({ properties: store.properties.map((old, other) => (other === index ? input.value : old)), moves: [] });
      decided = decide();
      select();
    };
    return { row, select };
  });
  fill(
    side,
    modelField("Model", "left"),
    h("h2", {}, "Properties"),
    h("div", {}, ...rows.map(({ row }) => row)),
    button("Add a property", () => change({ properties: [...store.properties, "Inv(<->tt)"], property: store.properties.length })),
    h("p", { className: "note" }, "For instance ", h("code", {}, "[a]<<b>>tt"), ", ", h("code", {}, "nu X. <a>X"), ", ", h("code", {}, "ctl AG EF p"), " or ", h("code", {}, "ltl G F {a}"), ". Enter checks it."),
  );
  rows[store.property]?.select();
}
