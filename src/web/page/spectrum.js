// All relations between two systems as one diagram. Finer ones stand above those that they imply.

import { activate, shape } from "./dom.js";
import { change, opened } from "./store.js";

/** @typedef {{ relation: string, holds: boolean | null, left_below: boolean | null, right_below: boolean | null, implies: string[] }} Row */
/** @typedef {{ x: number, y: number }} Point */

const BOX = { width: 144, height: 22 };
/** From one centre to the next. */
const GRID = { width: 168, height: 44 };

/** How many relations stand above each, at most. @param {Row[]} rows finer ones first */
function levels(rows) {
  const found = new Map(rows.map(({ relation }) => [relation, 0]));
  for (const { relation, implies } of rows) {
    for (const coarser of implies) found.set(coarser, Math.max(Number(found.get(coarser)), Number(found.get(relation)) + 1));
  }
  return found;
}

/**
 * The middle of each relation, in columns. One stands over the middle of those that only it implies.
 * @param {Row[]} rows
 */
function columns(rows) {
  /** @type {Map<string, number>} */
  const found = new Map();
  let count = 0;

  /** @param {string} name */
  function finer(name) {
    return rows.filter((row) => row.implies.includes(name)).map((row) => row.relation);
  }

  /** @param {string} name */
  function arrange(name) {
    const own = rows.find((row) => row.relation === name)?.implies.filter((coarser) => finer(coarser).length === 1) ?? [];
    const first = count;
    own.forEach(arrange);
    if (own.length === 0) count += 1;
    found.set(name, (first + count) / 2);
  }

  arrange(rows[0].relation);
  for (const { relation } of rows.filter((row) => !found.has(row.relation))) {
    const above = finer(relation).map((name) => Number(found.get(name)));
    found.set(relation, above.length > 2 ? count / 2 : above[0]);
  }
  return found;
}

/**
 * A line from the foot of one box to the head of another. It goes sideways only between rows, and down where no box is.
 * @param {Point} from
 * @param {Point} to
 * @param {Point[]} all
 */
function link(from, to, all) {
  const between = all.filter(({ y }) => from.y < y && y < to.y);
  const lanes = [from.x, to.x, ...between.flatMap(({ x }) => [x - GRID.width / 2, x + GRID.width / 2])];
  const free = lanes.filter((lane) => between.every(({ x }) => Math.abs(x - lane) > BOX.width / 2 + 4));
  const [lane] = free.sort((a, b) => Math.abs(a - from.x) + Math.abs(a - to.x) - Math.abs(b - from.x) - Math.abs(b - to.x));

  const [top, bottom] = [from.y + BOX.height / 2, to.y - BOX.height / 2];
  const gap = GRID.height - BOX.height;
  const corners = to.y - from.y > GRID.height ? `${lane},${top + gap} ${lane},${bottom - gap}` : "";
  return shape("polyline", { points: `${from.x},${top} ${corners} ${to.x},${bottom}` });
}

/** @param {Row} row */
function sign({ holds, left_below, right_below }) {
  if (holds) return "✓";
  if (left_below) return "≤";
  if (right_below) return "≥";
  return holds === null ? "?" : "✗";
}

/**
 * @param {Row} row
 * @param {Point} centre
 */
function box(row, { x, y }) {
  const { relation } = row;
  const outline = shape("rect", { x: x - BOX.width / 2, y: y - BOX.height / 2, ...BOX, rx: BOX.height / 2 });
  const group = shape("g", {}, outline, shape("text", { x, y: y + 4 }, `${sign(row)} ${relation}`));
  group.classList.toggle("yes", sign(row) === "✓");
  group.classList.toggle("no", sign(row) === "✗");
  group.classList.toggle("current", relation === opened().relation);
  activate(group, `${relation} ${sign(row)}`, () => change({ relation, moves: [] }));
  return group;
}

/** @param {Row[]} rows */
export function diagram(rows) {
  const [down, across] = [levels(rows), columns(rows)];
  /** @type {Record<string, Point>} */
  const centres = {};
  for (const { relation } of rows) {
    centres[relation] = { x: GRID.width * Number(across.get(relation)), y: BOX.height / 2 + 2 + GRID.height * Number(down.get(relation)) };
  }

  const all = Object.values(centres);
  const links = rows.flatMap(({ relation, implies }) => implies.map((coarser) => link(centres[relation], centres[coarser], all)));
  const width = Math.max(...all.map(({ x }) => x)) + GRID.width / 2 + 4;
  const height = Math.max(...all.map(({ y }) => y)) + BOX.height / 2 + 2;
  return shape("svg", { class: "spectrum", width, viewBox: `-2 0 ${width} ${height}` }, ...links, ...rows.map((row) => box(row, centres[row.relation])));
}
