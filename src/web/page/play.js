// The Play view: the (bi)simulation and model-checking games, by clicking transitions.

import { ask } from "./api.js";
import { question } from "./compare.js";
import { modelField } from "./definitions.js";
import { activate, badge, button, choice, command, field, fill, h, problems, verdict } from "./dom.js";
import { Picture } from "./picture.js";
import { change, chosen, edit, opened } from "./store.js";

/**
 * @typedef {object} Position
 * @property {string} user
 * @property {string} position
 * @property {{ picture: import("./picture.js").Drawing, state: number | null }[]} boards
 * @property {{ text: string, board: number | null, to: number | null, caption: string | null }[]} moves
 * @property {number} hint
 * @property {{ player: string, text: string, caption: string | null }[]} log
 * @property {{ winner: string, reason: string } | null} ending
 */

const GAMES = ["bisim", "weak-bisim", "sim", "weak-sim", "ready-sim"];

/** A move in words, with the number under which the picture shows its target. @param {{ text: string, caption: string | null }} move */
const told = ({ text, caption }) => (caption?.startsWith("#") ? [`${text} `, badge(caption)] : [text]);

/**
 * Asks which of several moves to one state is meant.
 * @param {Picture} picture
 * @param {HTMLButtonElement[]} options
 */
function menu(picture, options) {
  const opener = /** @type {SVGElement | null} */ (document.activeElement);
  /** @type {() => void} */
  const close = () => (card.remove(), opener?.focus());
  const card = h("div", { className: "card stack menu", role: "group", ariaLabel: "Which move?" }, h("b", {}, "Which move?"), ...options, button("None", close, "quiet"));
  card.onkeydown = ({ key }) => key !== "Escape" || close();
  picture.element.querySelector(".menu")?.remove();
  picture.element.append(card);
  options[0].focus();
}

/**
 * @param {Position} position
 * @param {string[]} titles
 * @param {(index: number) => unknown} choose
 */
function boards(position, titles, choose) {
  const moves = position.moves.map((move, index) => ({ ...move, take: () => choose(index) }));
  return position.boards.map(({ picture: drawing, state }, board) => {
    const picture = new Picture(drawing, titles[board]);
    picture.setHere(state);
    picture.each(({ id }) => {
      const leading = moves.filter((move) => move.board === board && move.to === id);
      if (leading.length === 0) return;
      const act = leading.length === 1 ? leading[0].take : () => menu(picture, leading.map(({ text, take }) => button(text, take, "item mono")));
      for (const element of picture.svg.querySelectorAll(/** @type {"g"} */ (`[data-state="${id}"], [data-from="${state}"][data-to="${id}"]`))) {
        element.classList.add("offered");
        activate(element, leading.map(({ text }) => text).join(", or "), act);
      }
    });
    return { picture, centre: state ?? drawing.initial };
  });
}

/** The fields for a game of two models. A relation that has no game gives way to one that has. */
function comparison() {
  const { relation } = opened();
  const by = GAMES.includes(relation) ? relation : relation.startsWith("weak") ? "weak-bisim" : "bisim";
  const { args, fields } = question(GAMES, by);
  const note = `${relation} has no game, so this is the game of ${by}${relation.includes("timed") ? " on the time-abstract systems" : ""}. Its verdict may differ.`;
  return { args, fields: [...fields, by !== relation && h("p", { className: "note" }, note)] };
}

/**
 * @param {HTMLElement} side
 * @param {HTMLElement} stage
 */
export function play(side, stage) {
  const { properties, property, game, role } = opened();
  const formula = properties[property] || "tt";
  const pick = choice(properties, formula, () => change({ property: pick.selectedIndex, moves: [] }));
  const { args, fields } = game === "two models"
    ? comparison()
    : { args: [chosen("left"), "-e", formula], fields: [modelField("Model", "left"), field("Property", pick)] };
  const status = h("div", { className: "stack", role: "status" });
  fill(
    side,
    field("Game of", choice(["two models", "a property"], game, (other) => change({ game: other, moves: [] }))),
    ...fields,
    field("You take", choice(["the losing side", "attacker", "defender"], role, (other) => change({ role: other, moves: [] }))),
    status,
  );

  /** @param {number[]} moves */
  async function show(moves) {
    edit({ moves });
    /** @type {import("./api.js").Reply<Position>} */
    const reply = await ask("play", ["play", ...args, ...(role.includes(" ") ? [] : ["--as", role])], { moves });
    if (!reply.report) return fill(status, ...problems(reply, formula));
    const { user, position, hint, log, ending } = reply.report;
    const standing = reply.report.boards.flatMap(({ picture, state }) => picture.states.filter(({ id }) => id === state));
    const places = standing.some(({ name, caption }) => name !== caption) ? standing.map(({ caption }) => caption) : [];
    const choose = (/** @type {number} */ index) => show([...moves, index]);
    const offers = reply.report.moves.map((move, index) => h("button", { className: "item mono", onclick: () => choose(index) }, ...told(move)));
    const tool = (/** @type {string} */ name, /** @type {() => unknown} */ act, /** @type {boolean} */ disabled) => Object.assign(button(name, act), { disabled });
    const hadFocus = status.contains(document.activeElement);
    fill(
      status,
      h("h2", {}, `You are the ${user}`),
      h("p", { className: "mono" }, ...places.flatMap((caption) => [badge(caption), " "]), position),
      ending && h("p", {}, verdict(ending.winner === user, `${ending.winner} wins`), ` ${ending.reason}`),
      ...offers,
      h("div", { className: "row" },
        tool("Undo", () => show(moves.slice(0, -1)), moves.length === 0),
        tool("Hint", () => offers[hint].classList.add("hinted"), offers.length === 0),
        tool("Restart", () => show([]), moves.length === 0)),
      log.length > 0 && h("h2", {}, "Moves"),
      h("ol", { className: "mono" }, ...log.map((move) => h("li", {}, move.player === user ? "you, " : "munu, ", ...told(move)))),
    );
    if (hadFocus) status.querySelector(/** @type {"button"} */ ("button:enabled"))?.focus();
    const drawn = boards(reply.report, args, choose);
    fill(stage, h("div", { className: "boards" }, ...drawn.map(({ picture }) => picture.element)), ...problems(reply, formula), command(reply));
    for (const { picture, centre } of drawn) picture.closeUp(centre);
  }
  show(opened().moves);
}
