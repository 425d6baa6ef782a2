// Where requests go on the static site: to Web Workers. This takes the place of the page's own `backend.js`.
//
// A running module hears nothing, so a request is cancelled by ending its worker.

/** What the page can do here, for the reader. */
export const LIMITS = "munu runs in this browser, and your files never leave it. A request may hold 8 MB, explore 500,000 states and take 1 GB of memory.";

/** So many requests run at once, so that a slow one does not hold up the rest. */
const MOST_WORKERS = 3;
/** A module never gives memory back, so a worker with more is not used again. */
const LARGEST_KEPT = 128 << 20;

/** @type {Worker[]} */
const idle = [];
/** The requests that wait for their turn. @type {(() => void)[]} */
const waiting = [];
let running = 0;

async function compile() {
  const response = await fetch("munu.wasm").catch(() => null);
  if (!response?.ok) throw new Error("munu.wasm cannot be loaded; this folder must be served by a web server");
  // Unlike compileStreaming, this needs no media type from the host.
  return WebAssembly.compile(await response.arrayBuffer());
}

const compiled = compile();

/** @returns {Promise<void>} */
async function takeTurn() {
  if (running === MOST_WORKERS) return new Promise((resolve) => waiting.push(resolve));
  running += 1;
}

function passTurn() {
  const next = waiting.shift();
  if (next) next();
  else running -= 1;
}

/**
 * @param {Worker} worker
 * @param {import("./worker.js").Order} order
 * @param {AbortSignal} [signal]
 * @returns {Promise<import("./worker.js").Outcome>}
 */
function outcomeOf(worker, order, signal) {
  return new Promise((resolve) => {
    signal?.addEventListener("abort", () => resolve({ failure: "cancelled" }), { once: true });
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = () => resolve({ failure: "munu's worker cannot run in this browser" });
    worker.postMessage(order);
  });
}

/**
 * The reply as JSON, or a rejection with the reason in words.
 * @param {string} path below `api/`
 * @param {string | Blob} [body]
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function send(path, body = "", signal) {
  const request = new Uint8Array(await new Blob([decodeURIComponent(path).replaceAll("\n", " "), "\n", body]).arrayBuffer());
  const module = await compiled;

  await takeTurn();
  try {
    signal?.throwIfAborted();
    const worker = idle.pop() ?? new Worker("worker.js", { type: "module" });
    const { reply, failure, bytes = Infinity } = await outcomeOf(worker, { module, request }, signal);
    if (bytes <= LARGEST_KEPT) idle.push(worker);
    else worker.terminate();

    if (reply === undefined) throw new Error(failure);
    return JSON.parse(reply);
  } finally {
    passTurn();
  }
}
