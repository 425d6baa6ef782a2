// An editor that colours the text and underlines errors as one types.

import { Completion } from "./completion.js";
import { lint } from "./definitions.js";
import { tokens } from "./dialects.js";
import { fill, h, problems } from "./dom.js";
import { edit, files, isIn, opened, store } from "./store.js";

/** A longer text is not coloured. */
const COLOURED = 200_000;
/** Milliseconds from the last key to the search for errors. */
const PAUSE = 200;

/**
 * The lines in coloured pieces, with the problems' places underlined.
 * @param {string} name
 * @param {string} text
 * @param {import("./api.js").Reply<unknown> | null} reply
 */
function highlighted(name, text, reply) {
  if (text.length > COLOURED) return [text, "\n"];
  const classes = Array.from({ length: text.length + 1 }, () => "");
  for (const token of tokens(name, text)) {
    if (token.kind !== "word") classes.fill(token.kind, token.start, token.start + token.text.length);
  }

  const lines = text.split("\n");
  for (const problem of reply ? [...reply.warnings, reply.error] : []) {
    if (problem?.place?.file !== name) continue;
    const { line, column, width } = problem.place;
    const start = lines.slice(0, line - 1).reduce((sum, before) => sum + before.length + 1, column - 1);
    classes.fill(problem === reply?.error ? "error" : "warning", start - Number(width === 0), start + width);
  }

  const rows = [];
  let start = 0;
  for (const line of lines) {
    const own = classes.slice(start, start + line.length);
    const cuts = [...own.keys()].filter((at) => at === 0 || own[at] !== own[at - 1]);
    rows.push(h("div", {}, ...cuts.map((at, index) => h("span", { className: own[at] }, line.slice(at, cuts[index + 1])))));
    start += line.length + 1;
  }
  return rows;
}

/** The editor of the open file. @param {HTMLElement} messages where its problems go */
export function editor(messages) {
  const name = store.open;
  const copy = h("pre", { ariaHidden: "true" });
  const area = h("textarea", { value: opened().text, spellcheck: false, autocapitalize: "off", ariaLabel: `The text of ${name}` });
  const completion = new Completion(name, area, copy);
  let timer = 0;

  async function showProblems() {
    const reply = await lint(name);
    if (!reply) return;
    fill(copy, ...highlighted(name, area.value, reply));
    const found = problems(reply);
    fill(messages, ...found, found.length === 0 && h("p", { className: "note" }, "✓ No errors."));
  }

  area.oninput = (event) => {
    edit({ text: area.value }, name);
    for (const [other, { left, right }] of files) {
      if (other === name || isIn(left, name) || isIn(right, name)) edit({ moves: [], run: [] }, other);
    }
    fill(copy, ...highlighted(name, area.value, null));
    if (/** @type {InputEvent} */ (event).data?.length === 1) completion.open();

    clearTimeout(timer);
    timer = setTimeout(showProblems, PAUSE);
  };
  fill(copy, ...highlighted(name, area.value, null));
  showProblems();
  return h("div", { className: "editor" }, copy, area, completion.element);
}
