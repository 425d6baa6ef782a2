// The Explore view: the picture, and stepping through it.

import { ask } from "./api.js";
import { modelField } from "./definitions.js";
import { badge, button, choice, command, count, field, fill, h, problems } from "./dom.js";
import { Picture } from "./picture.js";
import { change, chosen, edit, opened } from "./store.js";

/** @typedef {import("./picture.js").Drawing} Drawing */

const REDUCTIONS = ["nothing", "bisim", "branching-bisim", "dpbranching-bisim", "weak-bisim", "trace", "weak-trace"];
const DEPTHS = ["1", "2", "3", "4", "5", "6"];

/** The command that draws the same system. */
function task() {
  const [model, { reduction }] = [chosen("left"), opened()];
  if (reduction !== "nothing") return ["reduce", model, "--by", reduction, "-o", "picture.svg"];
  // As a picture, `convert` would draw timed automata themselves, not the system that is on the screen.
  return ["convert", model, "-o", /\.tck$/i.test(model) ? "system.graph" : "picture.svg"];
}

/** @param {Drawing} drawing */
function title({ size, whole }) {
  const counted = size ? `${count(size[0], "state")}, ${count(size[1], "transition")}` : "Large or infinite";
  return whole ? counted : `${counted}: around the current state`;
}

/**
 * A step as a button: what happens, where it leads, and in a network only what changes.
 * @param {import("./picture.js").Step} step
 * @param {() => unknown} take
 */
function offer({ action, caption, changes, deadlock }, take) {
  const news = changes.map((text) => h("span", { className: "change" }, text));
  const end = deadlock && h("span", { className: "verdict no" }, "deadlock");
  return h("button", { className: "item mono", onclick: take }, h("b", {}, action), " → ", badge(caption), end, ...news);
}

/**
 * @param {HTMLElement} side
 * @param {HTMLElement} stage
 */
export function explore(side, stage) {
  const details = h("div", { className: "stack" });
  const { reduction, depth } = opened();
  const reducing = field("Reduce by", choice(REDUCTIONS, reduction, (by) => change({ reduction: by, run: [] })));
  const deepening = field("Depth", choice(DEPTHS, String(depth), (steps) => change({ depth: Number(steps) })));
  deepening.hidden = true;
  fill(side, modelField("Model", "left"), reducing, deepening, details);
  /** @type {Picture | undefined} */
  let picture;

  /**
   * @param {import("./store.js").Work["run"]} run
   * @returns {Promise<unknown>}
   */
  async function show(run) {
    edit({ run });
    if (!picture?.drawing.whole) {
      /** @type {import("./api.js").Reply<Drawing>} */
      const reply = await ask("picture", task(), { around: run.at(-1)?.to, depth });
      if (!reply.report) return fill(details, ...problems(reply), run.length > 0 && button("Back", () => show(run.slice(0, -1))));
      picture = new Picture(reply.report, title(reply.report));
      deepening.hidden = reply.report.whole;
      fill(stage, picture.element, ...problems(reply), command(reply));
    }

    const { states, initial } = picture.drawing;
    const here = states.find((state) => state.id === (run.at(-1)?.to ?? initial)) ?? states[0];
    picture.setHere(here.id);
    picture.closeUp(here.id);
    picture.onState(({ id }) => {
      const step = here.steps.find(({ to }) => to === id);
      show(step ? [...run, { action: step.action, to: id }] : [{ action: "", to: id }]);
    });

    const hadFocus = details.contains(document.activeElement);
    fill(
      details,
      h("h2", {}, "State ", badge(here.caption)),
      h("p", { className: "mono", id: "term" }, here.name),
      here.propositions.length > 0 && h("p", {}, `Here hold: ${here.propositions.join(", ")}`),
      h("h2", {}, "Steps"),
      ...here.steps.map((step) => offer(step, () => show([...run, { action: step.action, to: step.to }]))),
      here.unlisted > 0 && h("p", { className: "note" }, `And ${count(here.unlisted, "more step")}.`),
      here.deadlock && h("p", {}, "None: this is a deadlock."),
      h("h2", {}, "Run so far"),
      h("p", { className: "mono" }, run.map(({ action }) => action || "…").join(" · ") || "ε"),
      h("div", { className: "row" }, button("Back", () => show(run.slice(0, -1))), button("Restart", () => show([]))),
    );
    if (hadFocus) details.querySelector("button")?.focus();
  }
  show(opened().run);
}
