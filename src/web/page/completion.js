// The list of the model's own names that opens under a word as it is typed.

import { tokens } from "./dialects.js";
import { fill, h } from "./dom.js";

const MOST_OFFERS = 8;

/**
 * The names in a file that the word before `caret` is the beginning of, and that word.
 * @param {string} name
 * @param {string} text
 * @param {number} caret
 */
function offers(name, text, caret) {
  const words = [...tokens(name, text)].filter(({ kind }) => kind !== "comment" && kind !== "quoted");
  const typed = words.find((word) => word.start + word.text.length === caret)?.text ?? "";
  const longer = words.filter((word) => word.kind !== "keyword" && word.text !== typed && word.text.startsWith(typed));
  const names = typed ? [...new Set(longer.map((word) => word.text))].sort() : [];
  return { typed, names: names.slice(0, MOST_OFFERS) };
}

/**
 * Where the caret is on the screen, by the coloured copy of the text.
 * @param {HTMLTextAreaElement} area
 * @param {HTMLElement} copy
 */
function caretBox(area, copy) {
  const lines = area.value.slice(0, area.selectionEnd).split("\n");
  let column = lines[lines.length - 1].length;
  for (const { firstChild: piece } of copy.children[lines.length - 1]?.children ?? []) {
    const length = piece?.textContent?.length ?? 0;
    if (piece && column <= length) {
      const range = document.createRange();
      range.setStart(piece, column);
      return range.getBoundingClientRect();
    }
    column -= length;
  }
  return null;
}

export class Completion {
  /**
   * @param {string} name of the file
   * @param {HTMLTextAreaElement} area
   * @param {HTMLElement} copy
   */
  constructor(name, area, copy) {
    this.name = name;
    this.area = area;
    this.copy = copy;
    this.element = h("div", { className: "completion", role: "listbox", ariaLabel: "Names; Tab takes one", hidden: true });
    this.found = { typed: "", names: /** @type {string[]} */ ([]) };
    this.current = 0;
    /** Enter takes a name only once an arrow key has picked it, so that a line can end in a shorter name. */
    this.isPicked = false;

    area.addEventListener("keydown", (event) => this.press(event));
    for (const kind of ["blur", "pointerdown", "wheel"]) area.addEventListener(kind, () => this.close(), { passive: true });
  }

  close() {
    this.element.hidden = true;
  }

  /** Offers the names for the word at the caret. */
  open() {
    const box = caretBox(this.area, this.copy);
    if (!box) return this.close();
    this.found = offers(this.name, this.area.value, this.area.selectionEnd);
    this.current = 0;
    this.isPicked = false;

    this.element.hidden = this.found.names.length === 0;
    this.show();
    const left = Math.min(box.left, innerWidth - this.element.offsetWidth);
    const fitsBelow = box.bottom + this.element.offsetHeight < innerHeight;
    Object.assign(this.element.style, { left: `${left}px`, top: `${fitsBelow ? box.bottom + 2 : box.top - this.element.offsetHeight}px` });
  }

  show() {
    const options = this.found.names.map((name, index) => {
      const option = h("div", { role: "option", ariaSelected: String(index === this.current) }, name);
      option.onmousedown = (event) => {
        event.preventDefault();
        this.take(name);
      };
      return option;
    });
    fill(this.element, ...options);
  }

  /** @param {string} name */
  take(name) {
    // Unlike a change of the value, this can be undone.
    document.execCommand("insertText", false, name.slice(this.found.typed.length));
    this.close();
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (this.element.hidden) return;
    const { names } = this.found;
    const { key } = event;

    if (key === "ArrowDown" || key === "ArrowUp") {
      this.current = (this.current + (key === "ArrowDown" ? 1 : names.length - 1)) % names.length;
      this.isPicked = true;
      this.show();
    } else if (key === "Tab" || (key === "Enter" && this.isPicked)) {
      this.take(names[this.current]);
    } else {
      return this.close();
    }
    event.preventDefault();
  }
}
