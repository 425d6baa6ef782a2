// Requests to munu. Leaving a view, or Cancel, calls off those that are under way.

import { send } from "./backend.js";
import { files } from "./store.js";

/** @typedef {{ message: string, help?: string | null, place?: { file: string, line: number, column: number, width: number } | null }} Problem */
/**
 * @template T
 * @typedef {{ report?: T, error?: Problem, warnings: Problem[], text: string, command: string }} Reply
 */

let controller = new AbortController();
let running = 0;

export function cancel() {
  controller.abort();
  controller = new AbortController();
}

/**
 * @template T
 * @param {string} path
 * @param {string | Blob} body
 * @returns {Promise<Reply<T>>}
 */
export async function post(path, body) {
  // What a file defines matters to the next view too, so leaving the editor does not call that off.
  const signal = path === "lint" ? undefined : controller.signal;
  const failure = (/** @type {string} */ message) => ({ error: { message }, warnings: [], text: "", command: "" });
  const showBusy = () => document.getElementById("busy")?.toggleAttribute("hidden", running === 0);
  running += 1;
  setTimeout(showBusy, 300);
  try {
    return await send(path, body, signal);
  } catch (error) {
    return failure(signal?.aborted ? "cancelled" : /** @type {Error} */ (error).message);
  } finally {
    running -= 1;
    showBusy();
  }
}

/**
 * @template T
 * @param {"run" | "lint" | "picture" | "chart" | "export" | "play"} task
 * @param {string[]} args the words of a command line
 * @param {{ around?: number, depth?: number, moves?: number[] }} more
 * @returns {Promise<Reply<T>>}
 */
export function ask(task, args, more = {}) {
  const texts = Object.fromEntries([...files].map(([name, { text }]) => [name, text]));
  return post(task, JSON.stringify({ files: texts, args, ...more }));
}
