// The Compare view: two systems side by side, the spectrum, and the formulas that tell them apart.

import { ask } from "./api.js";
import { modelField } from "./definitions.js";
import { choice, command, field, fill, h, problems, toggle, verdict } from "./dom.js";
import { Picture } from "./picture.js";
import { diagram } from "./spectrum.js";
import { change, chosen, opened } from "./store.js";

/** @typedef {{ start: number, end: number, states: number[][] }} Part */
/** @typedef {{ text: string, parts: Part[] }} Line */

/**
 * The text from `start` to `end`, with a span for each subformula that lights its states when pointed at.
 * @param {Line} line
 * @param {Picture[]} pictures
 * @returns {(Node | string)[]}
 */
function nested({ text, parts }, pictures, start = 0, end = text.length) {
  const inside = parts.filter((part) => part.start >= start && part.end <= end);
  const [first] = inside.sort((a, b) => a.start - b.start || b.end - a.end);
  if (!first) return [text.slice(start, end)];
  const rest = { text, parts: inside.slice(1) };
  const span = h("span", { className: "part", tabIndex: 0 }, ...nested(rest, pictures, first.start, first.end));
  const point = (/** @type {boolean} */ on) => (/** @type {Event} */ event) => {
    event.stopPropagation();
    span.classList.toggle("pointed", on);
    pictures.forEach((picture, side) => picture.light(on ? ({ id }) => first.states[side].includes(id) : null));
  };
  Object.assign(span, { onmouseover: point(true), onfocus: point(true), onmouseout: point(false), onblur: point(false) });
  return [text.slice(start, first.start), span, ...nested(rest, pictures, first.end, end)];
}

/**
 * The fields that say what to compare, and the words of the command line that they make.
 * @param {string[]} relations
 * @param {string} by
 */
export function question(relations, by) {
  const select = choice(relations, by, (relation) => change({ relation, moves: [] }));
  const preorder = toggle("Only whether the left is below the right", opened().preorder, (preorder) => change({ preorder, moves: [] }));
  const args = [chosen("left"), chosen("right"), "--by", by, ...(opened().preorder ? ["--preorder"] : [])];
  return { select, args, fields: [modelField("Left", "left"), modelField("Right", "right"), field("Relation", select), preorder] };
}

/**
 * @param {string[]} args
 * @param {HTMLElement} answer
 * @param {HTMLElement} boards
 */
async function decide(args, answer, boards) {
  /** @type {import("./api.js").Reply<{ holds: boolean, holds_in?: string, explanation: string }>} */
  const reply = await ask("run", args);
  if (!reply.report) return fill(answer, ...problems(reply));
  const { holds, holds_in: side, explanation } = reply.report;
  const formula = h("div", { className: "formula" });
  const where = side && h("p", { className: "note" }, `This holds on the ${side} only. Point at a part to see where that holds.`);
  const words = explanation.includes("\n") ? h("pre", {}, explanation) : h("p", {}, explanation);
  fill(answer, h("p", {}, verdict(holds, reply.text.split("\n")[0])), formula, where, words, ...problems(reply), command(reply));
  /** @type {import("./api.js").Reply<{ pictures: import("./picture.js").Drawing[], classes: number[][][] | null, formula: Line[] | null }>} */
  const drawn = await ask("picture", args);
  if (!drawn.report) return fill(boards, ...problems(drawn));
  const { classes, formula: lines } = drawn.report;
  const pictures = drawn.report.pictures.map((drawing, side) => new Picture(drawing, args[side + 1]));
  pictures.forEach((picture, side) => picture.each(({ id }, element) => {
    const shared = classes?.[side].find(([state]) => state === id)?.[1];
    if (shared === undefined) return;
    element.classList.add("related");
    element.style.setProperty("--hue", String(210 + 137.5 * shared));
    Picture.mark(element, "left", (shared + 10).toString(36).toUpperCase());
  }));
  fill(boards, ...pictures.map((picture) => picture.element));
  for (const picture of pictures) picture.closeUp(picture.drawing.initial);
  fill(formula, ...(lines ?? []).map((line) => h("div", {}, ...nested(line, pictures))));
}

/**
 * @param {HTMLElement} side
 * @param {HTMLElement} stage
 */
export async function compare(side, stage) {
  const { relation } = opened();
  const { select, args, fields } = question([relation], relation);
  const [answer, boards, spectrum] = [h("div", { className: "stack", role: "status" }), h("div", { className: "boards" }), h("div", { className: "card stack" })];
  const characteristic = h("div", { className: "stack" });
  const ontoggle = async () => {
    /** @type {import("./api.js").Reply<{ formula: string }>} */
    const reply = await ask("run", ["characterize", args[0], ...args.slice(2)]);
    fill(characteristic, ...problems(reply), h("pre", { className: "reason" }, reply.report?.formula), command(reply));
  };
  fill(side, ...fields, answer, h("details", { ontoggle }, h("summary", {}, "The characteristic formula of the left"), characteristic));
  fill(stage, boards, spectrum);
  decide(["compare", ...args], answer, boards);
  /** @type {import("./api.js").Reply<{ relations: import("./spectrum.js").Row[] }>} */
  const reply = await ask("run", ["spectrum", args[0], args[1]]);
  const rows = reply.report?.relations ?? [];
  if (rows.length > 0) fill(select, ...[...new Set([...rows.map((row) => row.relation), relation])].map((name) => h("option", { selected: name === relation }, name)));
  const key = h("p", { className: "note" }, "Related states share a colour and a letter. Below: ✓ equivalent, ≤ or ≥ one way only, ✗ neither.");
  fill(spectrum, ...(rows.length > 0 ? [key, h("div", { className: "scrolling" }, diagram(rows)), command(reply)] : problems(reply)));
}
