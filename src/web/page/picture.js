// A system as munu drew it, with pan and zoom, and marks on its states.

import { activate, button, download, h, shape } from "./dom.js";
import { Dragging } from "./drag.js";

/** @typedef {{ action: string, to: number, caption: string, changes: string[], deadlock: boolean }} Step */
/** @typedef {{ id: number, name: string, caption: string, propositions: string[], deadlock: boolean, steps: Step[], unlisted: number }} State */
/** @typedef {{ svg: string, states: State[], initial: number, whole: boolean, size: [number, number] | null }} Drawing */

/** The least scale at which labels can be read. */
const LEGIBLE = 0.75;
/** A system with more states than FEW is shown whole down to this scale. */
const RECOGNISABLE = 0.45;
const FEW = 12;

export class Picture {
  /**
   * @param {Drawing} drawing
   * @param {string} title
   */
  constructor(drawing, title) {
    const all = drawing.size ? drawing.size[0].toLocaleString("en") : "many";
    const partial = !drawing.whole && h("p", { className: "note" }, `Only ${drawing.states.length} of ${all} states are drawn; dashed ones lead further.`);
    const parsed = new DOMParser().parseFromString(drawing.svg, "image/svg+xml").querySelector("svg");
    this.svg = document.importNode(/** @type {SVGSVGElement} */ (parsed), true);
    this.drawing = drawing;
    const box = this.svg.viewBox.baseVal;
    const margin = Math.max(0, (360 - Math.max(box.width, box.height)) / 2);
    const home = { x: box.x - margin, y: box.y - margin, width: box.width + 2 * margin, height: box.height + 2 * margin };
    const fit = () => Object.assign(box, home);
    const tools = [button("+", () => this.zoom(0.8)), button("−", () => this.zoom(1.25)), button("Fit", fit), button("Export", () => this.save())];
    const head = h("div", { className: "row head" }, h("h2", { className: "grow" }, title), h("div", { className: "row tools" }, ...tools));
    this.element = h("div", { className: "picture", tabIndex: 0, ariaLabel: `${title}; arrow keys pan` }, head, this.svg, partial);
    this.dragging = new Dragging(this.svg);
    this.each((state, element) => element.classList.toggle("deadlock", state.deadlock));
    this.each((state, element) => state.deadlock && Picture.mark(element, "below", "deadlock"));
    fit();
    this.element.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(event.deltaY / 600));
    }, { passive: false });
    this.element.onpointermove = (event) => event.buttons === 1 && this.pan(event.movementX, event.movementY);
    this.element.onkeydown = ({ key }) => {
      const towards = (/** @type {string} */ back, /** @type {string} */ forth) => 40 * (Number(key === back) - Number(key === forth));
      this.pan(towards("ArrowLeft", "ArrowRight"), towards("ArrowUp", "ArrowDown"));
    };
  }

  /** Hands the user the whole picture as SVG, with its states where they were dragged. */
  save() {
    const MARGIN = 12;
    const drawn = this.svg.getBBox();
    const frame = { x: drawn.x - MARGIN, y: drawn.y - MARGIN, width: drawn.width + 2 * MARGIN, height: drawn.height + 2 * MARGIN };
    const copy = /** @type {SVGSVGElement} */ (this.svg.cloneNode(true));
    copy.setAttribute("viewBox", Object.values(frame).join(" "));
    copy.setAttribute("width", String(frame.width));
    copy.setAttribute("height", String(frame.height));
    copy.querySelector(".paper")?.replaceWith(shape("rect", { class: "paper", ...frame }));
    download("picture.svg", new XMLSerializer().serializeToString(copy));
  }

  /** @param {number} factor */
  zoom(factor) {
    const { x, y, width, height } = this.svg.viewBox.baseVal;
    const corner = { x: x + (width * (1 - factor)) / 2, y: y + (height * (1 - factor)) / 2 };
    Object.assign(this.svg.viewBox.baseVal, corner, { width: width * factor, height: height * factor });
  }

  /**
   * @param {number} right in pixels
   * @param {number} down
   */
  pan(right, down) {
    const scale = this.svg.getScreenCTM()?.a ?? 1;
    this.svg.viewBox.baseVal.x -= right / scale;
    this.svg.viewBox.baseVal.y -= down / scale;
  }

  /** A picture that is too small to read is shown around one state instead. It must be in the page. @param {number} id */
  closeUp(id) {
    const state = /** @type {SVGGElement | null} */ (this.svg.querySelector(`[data-state="${id}"] rect`));
    const { whole, states } = this.drawing;
    if (!state || (whole && states.length <= FEW) || (this.svg.getScreenCTM()?.a ?? 1) >= (whole ? RECOGNISABLE : LEGIBLE)) return;
    const [box, { x, y }] = [this.svg.viewBox.baseVal, state.getBBox()];
    const [width, height] = [this.svg.clientWidth / LEGIBLE, this.svg.clientHeight / LEGIBLE];
    // Near an edge the state moves off centre, so that the frame stays filled.
    const corner = (/** @type {number} */ at, /** @type {number} */ seen, /** @type {number} */ start, /** @type {number} */ all) =>
      all + 100 < seen ? start + (all - seen) / 2 : Math.min(Math.max(at - seen / 2, start - 50), start + all + 50 - seen);
    Object.assign(box, { x: corner(x, width, box.x, box.width), y: corner(y, height, box.y, box.height), width, height });
  }

  /** @param {(state: State, element: SVGElement) => unknown} visit */
  each(visit) {
    for (const state of this.drawing.states) visit(state, /** @type {SVGElement} */ (this.svg.querySelector(`[data-state="${state.id}"]`)));
  }

  /** @param {(state: State) => unknown} act */
  onState(act) {
    this.each((state, element) => activate(element, state.name, () => act(state)));
  }

  /** @param {number | null} id */
  setHere(id) {
    this.each((state, element) => element.classList.toggle("here", state.id === id));
  }

  /**
   * Puts a sign beside a state, so that nothing rests on colour alone. An empty one removes it.
   * @param {SVGElement} element
   * @param {"left" | "right" | "below"} place
   * @param {string} sign
   */
  static mark(element, place, sign) {
    element.querySelector(`.mark.${place}`)?.remove();
    const rect = /** @type {SVGRectElement} */ (element.querySelector("rect"));
    const [x, y, width, height] = [rect.x, rect.y, rect.width, rect.height].map((length) => length.baseVal.value);
    const below = y + height + (element.querySelector(".held") ? 28 : 15);
    const at = { left: { x: x - 2, y: y + 2 }, right: { x: x + width + 2, y: y + 2 }, below: { x: x + width / 2, y: below } }[place];
    if (sign) element.append(shape("text", { class: `mark ${place}`, ...at }, sign));
  }

  /** @param {((state: State) => boolean) | null} holds */
  light(holds) {
    this.element.classList.toggle("lighting", holds !== null && this.drawing.states.some(holds));
    this.each((state, element) => Picture.mark(element, "right", element.classList.toggle("lit", holds?.(state) ?? false) ? "✓" : ""));
  }
}
