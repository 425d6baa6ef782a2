// Runs munu's WebAssembly module off the page's thread, one request at a time.

/** @typedef {{ memory: WebAssembly.Memory, room: (bytes: number) => number, answer: () => void, reply: () => bigint }} Munu */
/** @typedef {{ module: WebAssembly.Module, request: Uint8Array }} Order */
/** @typedef {{ reply?: string, failure?: string, bytes?: number }} Outcome `bytes` is the size of the module's memory */

/** @type {Munu | undefined} */
let munu;

/** @param {Munu} instance */
function replyOf({ memory, reply }) {
  const place = BigInt.asUintN(64, reply());
  return new TextDecoder().decode(new Uint8Array(memory.buffer, Number(place & 0xffff_ffffn), Number(place >> 32n)));
}

/** Why the module has stopped, in the reader's words. @param {unknown} error */
function cause(error) {
  const advice = "; the command line goes further";
  if (!munu) return `this browser cannot start munu: ${error}`;
  if (!(error instanceof WebAssembly.RuntimeError)) return `the model or the formula is nested too deeply for this browser${advice}`;
  const panic = replyOf(munu);
  return panic ? `munu has a bug: ${panic}` : `munu has run out of memory${advice}`;
}

/**
 * @param {Order} order
 * @returns {Promise<Outcome>}
 */
async function work({ module, request }) {
  try {
    munu ??= /** @type {Munu} */ ((await WebAssembly.instantiate(module)).exports);
    const address = munu.room(request.length);
    new Uint8Array(munu.memory.buffer).set(request, address);
    munu.answer();
    return { reply: replyOf(munu), bytes: munu.memory.buffer.byteLength };
  } catch (error) {
    return { failure: cause(error) };
  }
}

addEventListener("message", async ({ data }) => postMessage(await work(data)));
