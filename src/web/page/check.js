// The Check view: properties with their verdicts, satisfying states, approximants and evidence.

import { ask } from "./api.js";
import { modelField } from "./definitions.js";
import { badge, button, command, count, download, field, fill, h, problems, verdict } from "./dom.js";
import { Picture } from "./picture.js";
import { change, chosen, edit, opened } from "./store.js";

/** @typedef {{ name: string, holds: boolean, explanation?: string, states?: string[], steps?: { variable: string, round: number, states: string[] }[] }} Result */
/** @typedef {import("./api.js").Reply<{ results: Result[] }>} Checked */

/** States are listed only up to this size. */
const LISTED = 5000;

/**
 * @param {Picture} picture
 * @param {Result} result
 */
function slider(picture, { states = [], steps = [] }) {
  const caption = h("output", { id: "approximant" });
  const range = h("input", { type: "range", min: "0", max: String(steps.length), value: String(steps.length) });
  const show = () => {
    const step = steps.at(range.valueAsNumber);
    const names = step?.states ?? states;
    picture.light(({ name }) => names.includes(name));
    const all = count(picture.drawing.size?.[0] ?? 0, "state");
    caption.value = `${step ? `${step.variable}, round ${step.round},` : "The formula"} holds in ${names.length} of ${all}`;
  };
  range.oninput = show;
  show();
  return steps.length > 0 ? field("Approximants", range, caption) : h("p", {}, caption);
}

/**
 * The explanation, with its number before each state that the picture shows by number.
 * @param {string} text
 * @param {Picture} [picture]
 */
function numbered(text, picture) {
  /** @type {Map<string, string>} */
  const numbers = new Map();
  picture?.each(({ name, caption }) => caption !== name && numbers.set(name, caption));
  if (numbers.size === 0) return [text];
  const names = [...numbers.keys()].sort((a, b) => b.length - a.length).map((name) => name.replace(/[^\w ]/g, "\\$&"));
  const pieces = text.split(new RegExp(`(?<=(?:->|^start|^now| in) +)(${names.join("|")})(?=$|[:,] |  )`, "m"));
  return pieces.flatMap((piece, index) => (index % 2 === 1 ? [badge(String(numbers.get(piece))), piece] : [piece]));
}

/**
 * A run as a message sequence chart, which opens on a click.
 * @param {string | null | undefined} svg
 */
function chart(svg) {
  const parsed = svg && new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("svg");
  if (!parsed) return null;
  const saver = button("Export the chart", () => download("chart.svg", svg));
  return h("details", {}, h("summary", {}, "Sequence chart"), h("div", { tabIndex: 0 }, document.importNode(parsed, true)), saver);
}

/**
 * The states that satisfy each formula and its approximants, as far as the size allows, and why something is left out.
 * @param {string[]} args
 * @param {import("./picture.js").Drawing} drawing
 */
async function details(args, { size }) {
  if (!size || size[0] > LISTED) return { lacking: `Satisfying states and approximants are shown for systems of up to ${LISTED} states.` };
  /** @type {Checked} */
  const full = await ask("run", [...args, "--states", "--steps"]);
  if (full.report || !full.command) return { results: full.report?.results, lacking: full.error?.message };
  /** @type {Checked} */
  const plain = await ask("run", [...args, "--states"]);
  return { results: plain.report?.results, lacking: `No approximants: ${full.error?.message}.` };
}

/**
 * @param {HTMLElement} stage
 * @param {string[]} args
 * @param {Checked} reply
 */
async function inspect(stage, args, reply) {
  const [results, card] = [reply.report?.results ?? [], h("div", { className: "card stack" })];
  /** @type {Picture | undefined} */
  let picture;
  /** @type {{ results?: Result[], lacking?: string }} */
  let more = {};
  // Of several assertions, the first that fails is the one that explains the row's verdict.
  let shown = Math.max(0, results.findIndex(({ holds }) => !holds));
  const picks = results.map(({ name, holds }, index) => h("button", { className: "quiet", onclick: () => ((shown = index), show()) }, verdict(holds, name)));
  const [states, reason] = [h("div", { className: "stack" }), h("pre", { className: "reason" })];
  const sequence = h("div", { className: "sequence" });
  /** @type {(string | null)[]} */
  let charts = [];
  function show() {
    const detailed = more.results?.[shown];
    const lacking = more.lacking ?? (detailed?.steps?.length === 0 && "The formula has no fixpoint, so it has no approximants.");
    picks.forEach((pick, index) => (pick.ariaPressed = String(index === shown)));
    fill(states, picture && detailed && slider(picture, detailed), lacking && h("p", { className: "note" }, lacking));
    fill(reason, ...numbered(results[shown].explanation ?? "", picture));
    fill(sequence, chart(charts[shown]));
  }
  fill(stage, fill(card, ...problems(reply, args.at(-1))));
  if (results.length === 0) return;
  fill(card, picks.length > 1 && h("div", { className: "row" }, ...picks), states, ...card.children, reason, sequence, command(reply));
  show();
  /** @type {import("./api.js").Reply<{ charts: (string | null)[] }>} */
  const charted = await ask("chart", args);
  charts = charted.report?.charts ?? [];
  show();
  /** @type {import("./api.js").Reply<import("./picture.js").Drawing>} */
  const drawn = await ask("picture", args);
  if (!drawn.report || !card.isConnected) return;
  picture = new Picture(drawn.report, `The evidence${results.length > 1 ? " for all assertions" : ""} is drawn in bold`);
  picture.element.classList.toggle("upheld", results.every(({ holds }) => holds));
  card.before(picture.element);
  more = await details(args, drawn.report);
  show();
  picture.closeUp(drawn.report.initial);
}

/**
 * @param {HTMLElement} side
 * @param {HTMLElement} stage
 */
export function check(side, stage) {
  const rows = opened().properties.map((text, index) => {
    const input = h("textarea", { className: "grow", value: text, rows: Math.ceil(text.length / 26) || 1, spellcheck: false, placeholder: "a formula, then Enter", ariaLabel: `Property ${index + 1}` });
    const remove = button("×", () => change({ properties: opened().properties.filter((_, other) => other !== index), property: 0, moves: [] }), "quiet");
    remove.ariaLabel = `Remove property ${index + 1}`;
    const row = h("div", { className: "property" }, h("span", { className: "verdict" }, "…"), input, remove);
    let asked = text;
    const args = () => ["check", chosen("left"), "-e", asked];
    const decide = async () => {
      if (!asked.trim()) return null;
      /** @type {Checked} */
      const reply = await ask("run", [...args(), "--explain"]);
      const holds = reply.report?.results.every((result) => result.holds);
      row.firstChild?.replaceWith(holds === undefined ? h("span", { className: "verdict" }, "? error") : verdict(holds, holds ? "holds" : "fails"));
      return reply;
    };
    let decided = decide();
    const select = async () => {
      if (opened().property !== index) edit({ property: index, moves: [] });
      rows.forEach((other) => other.row.classList.toggle("current", other.row === row));
      const awaited = decided;
      const reply = await awaited;
      if (opened().property !== index || awaited !== decided) return;
      if (reply) inspect(stage, args(), reply);
      else fill(stage, h("p", { className: "card note" }, "Type a formula and press Enter. Syntax, above, lists what you can write."));
    };
    input.onfocus = select;
    const submit = () => {
      asked = input.value;
      decided = decide();
      select();
    };
    input.oninput = () => edit({ properties: opened().properties.map((old, other) => (other === index ? input.value : old)), moves: [] });
    input.onchange = () => input.value !== asked && submit();
    input.onkeydown = (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      submit();
    };
    return { row, input, select };
  });
  fill(
    side,
    modelField("Model", "left"),
    h("h2", {}, "Properties"),
    h("div", {}, ...rows.map(({ row }) => row)),
    button("Add a property", () => change({ properties: [...opened().properties, ""], property: opened().properties.length })),
    h("p", { className: "note" }, "For instance ", h("code", {}, "[a]<<b>>tt"), ", ", h("code", {}, "nu X. <a>X"), ", ", h("code", {}, "ctl AG EF p"), " or ", h("code", {}, "ltl G F {a}"), ". Enter checks it."),
  );
  const current = rows.at(opened().property);
  current?.select();
  if (current?.input.value === "") current.input.focus();
}
