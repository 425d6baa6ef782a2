// Dragging the states of a picture. Their arrows follow.

/** @typedef {{ x: number, y: number }} Point */
/** @typedef {Point & { halfWidth: number, halfHeight: number }} Box a state, by its centre */

/** A press that moves fewer pixels is a click. */
const SLACK = 4;
const HEAD_LENGTH = 10;
const HEAD_HALF_WIDTH = 4;

/**
 * The vector of length 1 from one point towards another.
 * @param {Point} from
 * @param {Point} to
 */
function direction(from, to) {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  return { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
}

/**
 * Where the line from the centre of `box` to `point` leaves it, taken as an ellipse.
 * @param {Box} box
 * @param {Point} point
 */
function border(box, point) {
  const { x, y } = direction(box, point);
  const reach = 2 + 1 / (Math.hypot(x / box.halfWidth, y / box.halfHeight) || 1);
  return { x: box.x + x * reach, y: box.y + y * reach };
}

/**
 * Draws an arrow anew between two states, with its label halfway.
 * @param {Element} step
 * @param {Box} source
 * @param {Box} target
 * @param {number} bend how far it swings aside
 */
function reroute(step, source, target, bend) {
  const along = direction(source, target);
  const control = { x: (source.x + target.x) / 2 - along.y * bend, y: (source.y + target.y) / 2 + along.x * bend };
  const start = border(source, control);
  const end = border(target, control);
  step.querySelector("path")?.setAttribute("d", `M${start.x},${start.y}Q${control.x},${control.y} ${end.x},${end.y}`);

  const back = direction(end, control);
  const base = { x: end.x + back.x * HEAD_LENGTH, y: end.y + back.y * HEAD_LENGTH };
  const wings = [HEAD_HALF_WIDTH, -HEAD_HALF_WIDTH].map((side) => `${base.x - back.y * side},${base.y + back.x * side}`);
  step.querySelector("polygon")?.setAttribute("points", `${end.x},${end.y} ${wings.join(" ")}`);

  step.querySelector("text")?.setAttribute("x", String((start.x + 2 * control.x + end.x) / 4));
  step.querySelector("text")?.setAttribute("y", String((start.y + 2 * control.y + end.y) / 4 + 4));
}

/** Where a state was first drawn. @param {Element} state */
function home(state) {
  const { x, y, width, height } = /** @type {SVGRectElement} */ (state.querySelector("rect"));
  const [halfWidth, halfHeight] = [width.baseVal.value / 2, height.baseVal.value / 2];
  return { x: x.baseVal.value + halfWidth, y: y.baseVal.value + halfHeight, halfWidth, halfHeight };
}

export class Dragging {
  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    this.svg = svg;
    /** By the number of the state. @type {Map<string | null, Box>} */
    this.boxes = new Map();
    for (const state of svg.querySelectorAll(/** @type {"g"} */ (".state"))) {
      this.boxes.set(state.getAttribute("data-state"), home(state));
      state.onpointerdown = (event) => this.follow(state, event);
    }
  }

  /** @param {string | null} number */
  box(number) {
    return /** @type {Box} */ (this.boxes.get(number));
  }

  /**
   * Moves a state with the pointer until that is released.
   * @param {SVGGElement} state
   * @param {PointerEvent} press
   */
  follow(state, press) {
    const { x, y } = this.box(state.getAttribute("data-state"));
    let hasMoved = false;
    state.setPointerCapture(press.pointerId);

    state.onpointermove = (event) => {
      // The picture itself would pan.
      event.stopPropagation();
      const [right, down] = [event.clientX - press.clientX, event.clientY - press.clientY];
      hasMoved ||= Math.hypot(right, down) > SLACK;
      const scale = this.svg.getScreenCTM()?.a ?? 1;
      if (hasMoved) this.place(state, { x: x + right / scale, y: y + down / scale });
    };
    state.onlostpointercapture = () => (state.onpointermove = null);
    state.addEventListener("click", (event) => hasMoved && event.stopImmediatePropagation(), { capture: true, once: true });
  }

  /**
   * @param {SVGGElement} state
   * @param {Point} centre
   */
  place(state, centre) {
    const number = state.getAttribute("data-state");
    Object.assign(this.box(number), centre);

    const carried = [state, ...this.svg.querySelectorAll(`[data-start="${number}"], [data-from="${number}"][data-to="${number}"]`)];
    const { x, y } = home(state);
    for (const element of carried) element.setAttribute("transform", `translate(${centre.x - x} ${centre.y - y})`);

    for (const step of this.svg.querySelectorAll(`[data-from="${number}"], [data-to="${number}"]`)) {
      const [from, to] = [step.getAttribute("data-from"), step.getAttribute("data-to")];
      const isTwoWay = this.svg.querySelector(`[data-from="${to}"][data-to="${from}"]`) !== null;
      if (from !== to) reroute(step, this.box(from), this.box(to), isTwoWay ? 36 : 0);
    }
  }
}
