// The Explore view: the picture, and stepping through it.

import { ask } from "./api.js";
import { button, choice, command, count, field, fill, h, problems } from "./dom.js";
import { Picture } from "./picture.js";
import { change, chosen, edit, modelField, opened } from "./store.js";

const REDUCTIONS = ["nothing", "bisim", "branching-bisim", "dpbranching-bisim", "weak-bisim", "trace", "weak-trace"];

/**
 * @param {HTMLElement} side
 * @param {HTMLElement} stage
 */
export function explore(side, stage) {
  const details = h("div", { className: "stack" });
  const [model, { reduction }] = [chosen("left"), opened()];
  fill(side, modelField("Model", "left"), field("Reduce by", choice(REDUCTIONS, reduction, (by) => change({ reduction: by, run: [] }))), details);
  // As a picture, `convert` would draw timed automata themselves, not the system that is on the screen.
  const task = reduction === "nothing"
    ? ["convert", model, "-o", /\.tck$/i.test(model) ? "system.graph" : "picture.svg"]
    : ["reduce", model, "--by", reduction, "-o", "picture.svg"];
  /** @type {Picture | undefined} */
  let picture;

  /** @param {import("./store.js").Work["run"]} run */
  async function show(run) {
    edit({ run });
    if (!picture?.drawing.whole) {
      /** @type {import("./api.js").Reply<import("./picture.js").Drawing>} */
      const reply = await ask("picture", task, { around: run.at(-1)?.to });
      if (!reply.report) return fill(details, ...problems(reply));
      const { size, whole } = reply.report;
      const counted = size ? `${count(size[0], "state")}, ${count(size[1], "transition")}` : "Large or infinite";
      picture = new Picture(reply.report, counted + (whole ? "" : ": drawn around the current state"));
      fill(stage, picture.element, ...problems(reply), command(reply));
    }
    const { states, initial } = picture.drawing;
    const here = states.find((state) => state.id === (run.at(-1)?.to ?? initial)) ?? states[0];
    const hadFocus = details.contains(document.activeElement);
    picture.setHere(here.id);
    picture.closeUp(here.id);
    picture.onState(({ id }) => {
      const step = here.steps.find(({ to }) => to === id);
      show(step ? [...run, step] : [{ action: "", to: id }]);
    });
    fill(
      details,
      h("h2", {}, `State ${here.id}`),
      h("p", { className: "mono", id: "term" }, here.name),
      here.propositions.length > 0 && h("p", {}, `Here hold: ${here.propositions.join(", ")}`),
      h("h2", {}, "Steps"),
      ...here.steps.map((step) => button(`${step.action} → ${step.name}`, () => show([...run, step]), "item mono")),
      here.steps.length === 0 && h("p", {}, "None: this is a deadlock."),
      h("h2", {}, "Run so far"),
      h("p", { className: "mono" }, run.map(({ action }) => action || "…").join(" ") || "ε"),
      h("div", { className: "row" }, button("Back", () => show(run.slice(0, -1))), button("Restart", () => show([]))),
    );
    if (hadFocus) details.querySelector("button")?.focus();
  }
  show(opened().run);
}
