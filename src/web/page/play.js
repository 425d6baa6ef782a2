// The Play view: the (bi)simulation and model-checking games, by clicking transitions.

import { ask } from "./api.js";
import { question } from "./compare.js";
import { activate, button, choice, command, field, fill, h, problems, verdict } from "./dom.js";
import { Picture } from "./picture.js";
import { change, modelField, store, update } from "./store.js";

/**
 * @typedef {object} Position
 * @property {string} user
 * @property {string} position
 * @property {{ picture: import("./picture.js").Drawing, state: number | null }[]} boards
 * @property {{ text: string, board: number | null, to: number | null }[]} moves
 * @property {number} hint
 * @property {{ player: string, text: string }[]} log
 * @property {{ winner: string, reason: string } | null} ending
 */

/**
 * @param {Position} position
 * @param {string[]} titles
 * @param {(index: number) => unknown} choose
 */
function boards(position, titles, choose) {
  return position.boards.map(({ picture: drawing, state }, board) => {
    const picture = new Picture(drawing, titles[board]);
    picture.setHere(state);
    position.moves.forEach((move, index) => {
      const targets = picture.svg.querySelectorAll(/** @type {"g"} */ (`[data-state="${move.to}"], [data-from="${state}"][data-to="${move.to}"]`));
      for (const element of move.board === board ? targets : []) {
        element.classList.add("offered");
        activate(element, move.text, () => choose(index));
      }
    });
    return picture.element;
  });
}

/**
 * @param {HTMLElement} side
 * @param {HTMLElement} stage
 */
export function play(side, stage) {
  const formula = store.properties[store.property] ?? "tt";
  const pick = choice(store.properties, formula, (text) => change({ property: store.properties.indexOf(text), moves: [] }));
  const { args, fields } = store.game === "two models"
    ? question(["bisim", "weak-bisim", "sim", "weak-sim", "ready-sim"])
    : { args: [store.left, "-e", formula], fields: [modelField("Model", "left"), field("Property", pick)] };
  const status = h("div", { className: "stack", role: "status" });
  fill(
    side,
    field("Game of", choice(["two models", "a property"], store.game, (game) => change({ game, moves: [] }))),
    ...fields,
    field("You take", choice(["the losing side", "attacker", "defender"], store.role, (role) => change({ role, moves: [] }))),
    status,
  );

  /** @param {number[]} moves */
  async function show(moves) {
    update({ moves });
    /** @type {import("./api.js").Reply<Position>} */
    const reply = await ask("play", ["play", ...args, ...(store.role.includes(" ") ? [] : ["--as", store.role])], { moves });
    if (!reply.report) return fill(status, ...problems(reply));
    const { user, position, hint, log, ending } = reply.report;
    const choose = (/** @type {number} */ index) => show([...moves, index]);
    const offers = reply.report.moves.map(({ text }, index) => button(text, () => choose(index), "item mono"));
    const tool = (/** @type {string} */ name, /** @type {() => unknown} */ act, /** @type {boolean} */ disabled) => Object.assign(button(name, act), { disabled });
    const hadFocus = status.contains(document.activeElement);
    fill(
      status,
      h("h2", {}, `You are the ${user}`),
      h("p", { className: "mono" }, position),
      ending && h("p", {}, verdict(ending.winner === user, `${ending.winner} wins`), ` ${ending.reason}`),
      ...offers,
      h("div", { className: "row" },
        tool("Undo", () => show(moves.slice(0, -1)), moves.length === 0),
        tool("Hint", () => offers[hint].classList.add("hinted"), offers.length === 0),
        tool("Restart", () => show([]), moves.length === 0)),
      log.length > 0 && h("h2", {}, "Moves"),
      h("ol", { className: "mono" }, ...log.map(({ player, text }) => h("li", {}, `${player === user ? "you" : "munu"}, ${text}`))),
    );
    if (hadFocus) status.querySelector(/** @type {"button"} */ ("button:enabled"))?.focus();
    fill(stage, h("div", { className: "boards" }, ...boards(reply.report, args, choose)), ...problems(reply), command(reply));
  }
  show(store.moves);
}
