// Building elements. Text only ever enters the page as text nodes.

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {Child[]} children
 */
export function h(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  fill(element, ...children);
  return element;
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return fill(element, ...children);
}

/**
 * @param {string} text
 * @param {() => unknown} onclick
 */
export const button = (text, onclick, className = "") => h("button", { onclick, className }, text);

/**
 * @param {string} name
 * @param {Child[]} controls
 */
export const field = (name, ...controls) => h("label", {}, h("span", {}, name), ...controls);

/**
 * @param {string[]} options
 * @param {string} value
 * @param {(value: string) => unknown} changed
 */
export function choice(options, value, changed) {
  const select = h("select");
  select.onchange = () => changed(select.value);
  return fill(select, ...options.map((option) => h("option", { selected: option === value }, option)));
}

/**
 * @param {string} name
 * @param {boolean} checked
 * @param {(checked: boolean) => unknown} changed
 */
export function toggle(name, checked, changed) {
  const box = h("input", { type: "checkbox", checked });
  box.onchange = () => changed(box.checked);
  return h("label", {}, box, name);
}

/**
 * @param {boolean} holds
 * @param {string} text
 */
export const verdict = (holds, text) => h("span", { className: `verdict ${holds ? "yes" : "no"}` }, `${holds ? "✓" : "✗"} ${text}`);

/** What a state is called in every view: its name if that is short, or else its number. @param {string} caption */
export const badge = (caption) => h("span", { className: "number" }, caption);

/**
 * Hands the user a file.
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  h("a", { download: name, href: URL.createObjectURL(new Blob([text])) }).click();
}

/**
 * Shows a window above the page until it is closed.
 * @param {string} title
 * @param {Child[]} children
 */
export function dialog(title, ...children) {
  const element = h("dialog", { ariaLabel: title });
  const head = h("div", { className: "row" }, h("b", { className: "grow" }, title), button("Close", () => element.close()));
  element.onclose = () => element.remove();
  document.body.append(fill(element, h("div", { className: "stack" }, head, ...children)));
  element.showModal();
}

/**
 * @param {number} number
 * @param {string} noun
 */
export const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/**
 * The line of `text` that a problem is about, with its place underlined.
 * @param {string} text
 * @param {{ line: number, column: number, width: number }} place
 */
function excerpt(text, { line, column, width }) {
  const letters = [...(text.split("\n")[line - 1] ?? "")];
  const [before, at, after] = [[0, column - 1], [column - 1, column - 1 + width], [column - 1 + width]].map((range) => letters.slice(...range).join(""));
  return h("code", { className: "excerpt" }, before, h("mark", {}, at || "\u00a0"), after);
}

/**
 * @param {import("./api.js").Reply<unknown>} reply
 * @param {string} [formula] the text of the formula that was asked about
 */
export function problems({ error, warnings, command: line }, formula) {
  return [...(error ? [error] : []), ...warnings].map((problem) => {
    const { message, place } = problem;
    const where = place && !place.file.startsWith("<") ? `${place.file}:${place.line}: ` : "";
    const kind = problem === error ? "error" : "warning";
    // The page's limit is fixed; only the command line can go further.
    const help = problem.help?.replace("raise --max-states to go on", "to go on, run this in a terminal, where --max-states sets the limit:");
    return h(
      "p", { className: `problem ${kind}` }, h("b", {}, `${kind}: `), where + message, help && `; ${help}`,
      help && help !== problem.help && h("code", { className: "command" }, line),
      formula && place?.file === "<formula>" && excerpt(formula, place),
    );
  });
}

/** The command line that gives the same answer. @param {import("./api.js").Reply<unknown>} reply */
export const command = (reply) => (reply.error ? null : h("code", { className: "command" }, reply.command));

/**
 * Lets a part of a picture act as a button.
 * @param {SVGElement} element
 * @param {string} label
 * @param {() => unknown} act
 */
export function activate(element, label, act) {
  Object.assign(element, { tabIndex: 0, role: "button", ariaLabel: label, onclick: act });
  element.onkeydown = (event) => {
    if (event.key === "Enter" || event.key === " ") act();
  };
}
