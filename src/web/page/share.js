// A link that holds an exercise: the files, their questions and the view.
//
// Its fragment is `#v1.` and then JSON, deflated, in URL-safe base64. Links are stored data, so a
// later format gets another number, and this one stays readable.

import { VIEW_NAMES, blank, chosen, edit, fileNames, files, freeName, isIn, opened, store, update } from "./store.js";

const VERSION = 1;
/** Letters of a fragment. Mail and chat programs may cut a longer link. */
const LONGEST = 32_000;
/** Bytes of the JSON in it. */
const LARGEST = 1_000_000;
/** What a link keeps of the open file's work. */
const QUESTIONS = /** @type {const} */ (["left", "right", "relation", "preorder", "reduction", "depth", "properties", "property", "game", "role", "moves", "run"]);

/** @typedef {{ open: string, view: string, files: [string, string][], work: Partial<import("./store.js").Work> }} Exercise */

/**
 * Runs bytes through a compressor or a decompressor, and stops once too many come out.
 * @param {Blob} bytes
 * @param {CompressionStream | DecompressionStream} coder
 */
async function through(bytes, coder) {
  const reader = bytes.stream().pipeThrough(coder).getReader();
  const chunks = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > LARGEST) throw new RangeError("it holds more than the limit of 1 MB");
    chunks.push(next.value);
  }
  return new Blob(chunks);
}

/** The open file, those of the two chosen models, and those that any of these name in quotes. */
function filesInUse() {
  const names = new Set([store.open, ...fileNames().filter((name) => isIn(chosen("left"), name) || isIn(chosen("right"), name))]);
  for (const name of names) {
    for (const other of fileNames()) {
      if (files.get(name)?.text.includes(`"${other}"`)) names.add(other);
    }
  }
  return [...names];
}

/** The address of what is on the screen. It rejects with the reason if that is too large. */
export async function link() {
  const work = { ...Object.fromEntries(QUESTIONS.map((key) => [key, opened()[key]])), left: chosen("left"), right: chosen("right") };
  /** @type {Exercise} */
  const exercise = { open: store.open, view: store.view, files: filesInUse().map((name) => [name, files.get(name)?.text ?? ""]), work };

  const json = new Blob([JSON.stringify(exercise)]);
  if (json.size > LARGEST) throw new RangeError("the files are past the limit of 1 MB");
  const packed = new Uint8Array(await (await through(json, new CompressionStream("deflate"))).arrayBuffer());
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  const fragment = `v${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
  if (fragment.length > LONGEST) throw new RangeError("it would be past the limit of 32,000 letters");
  return `${location.origin}${location.pathname}#${fragment}`;
}

/** @param {unknown} value */
const isText = (value) => typeof value === "string";
/** @param {unknown} value */
const isCount = (value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) < 2 ** 32;

/**
 * Whether a value from a link has the shape that the page keeps under this key.
 * @param {typeof QUESTIONS[number]} key
 * @param {any} value
 */
function fits(key, value) {
  if (key === "properties") return Array.isArray(value) && value.every(isText);
  if (key === "moves") return Array.isArray(value) && value.every(isCount);
  if (key === "run") return Array.isArray(value) && value.every((step) => isText(step?.action) && isCount(step?.to));
  return typeof blank[key] === "number" ? isCount(value) : typeof value === typeof blank[key];
}

/**
 * @param {string} fragment without its `#`
 * @returns {Promise<Exercise>}
 */
async function decoded(fragment) {
  const [, version, base64] = fragment.match(/^v(\d+)\.(.*)$/s) ?? [];
  if (Number(version) !== VERSION) throw new RangeError(`its format is ${version}, and this munu reads ${VERSION}`);
  if (fragment.length > LONGEST) throw new RangeError("it is past the limit of 32,000 letters");

  const packed = Uint8Array.from(atob(base64.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
  const json = await through(new Blob([packed]), new DecompressionStream("deflate"));
  /** @type {Exercise} */
  const { open, view, files: texts, work } = JSON.parse(await json.text());

  const keys = QUESTIONS.filter((key) => key in work);
  const hasFiles = texts.every(([name, text]) => isText(name) && isText(text)) && texts.some(([name]) => name === open);
  if (!hasFiles || !VIEW_NAMES.includes(view) || !keys.every((key) => fits(key, work[key]))) throw new TypeError("not an exercise");
  return { open, view, files: texts, work: Object.fromEntries(keys.map((key) => [key, work[key]])) };
}

/**
 * Adds the files of an exercise. One whose name the reader has for another text, or with other properties, gets a new name.
 * @param {Exercise} exercise
 */
function take({ open, view, files: texts, work }) {
  const properties = JSON.stringify(work.properties ?? blank.properties);
  /** @type {Map<string, string>} */
  const names = new Map();
  const added = [];
  for (const [wanted, text] of texts) {
    const name = freeName(wanted, (own) => own.text === text && (wanted !== open || JSON.stringify(own.properties) === properties));
    names.set(wanted, name);
    if (files.has(name)) continue;
    edit({ text, left: name }, name);
    added.push(name);
  }

  for (const name of added) {
    const text = files.get(name)?.text ?? "";
    edit({ text: text.replace(/(?<=\binput\s+")[^"]*/g, (input) => names.get(input) ?? input) }, name);
  }
  const [left, right] = [work.left, work.right].map((model = open) => {
    const home = [...names.keys()].find((name) => isIn(model, name));
    return home === undefined ? model : names.get(home) + model.slice(home.length);
  });
  edit({ ...work, left, right }, names.get(open));
  update({ open: names.get(open), view });
}

/** Takes the exercise in the address, if there is one. Tells why it cannot, or else nothing. */
export async function openLink() {
  const fragment = location.hash.slice(1);
  if (!/^v\d+\./.test(fragment)) return "";
  // A reload must show the reader's own edits, and not the link again.
  history.replaceState(null, "", location.pathname + location.search);

  try {
    take(await decoded(fragment));
    return "";
  } catch (error) {
    const reason = error instanceof RangeError ? error.message : "it is damaged, or was cut short";
    return `This link cannot be opened: ${reason}. Your files are as they were.`;
  }
}
