// Requests to the server. Leaving a view, or Cancel, calls off those that are under way.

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
 * @param {BodyInit} body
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
    const response = await fetch(`api/${path}`, { method: "POST", headers: { "content-type": "application/json" }, body, signal });
    if (response.status === 413) return failure("the files are past the limit of 8 MB; use the command line for these");
    return await response.json();
  } catch {
    return failure(signal?.aborted ? "cancelled" : "munu does not answer; is `munu serve` still running?");
  } finally {
    running -= 1;
    showBusy();
  }
}

/**
 * @template T
 * @param {"run" | "lint" | "picture" | "chart" | "export" | "play"} task
 * @param {string[]} args the words of a command line
 * @param {{ around?: number, moves?: number[] }} more
 * @returns {Promise<Reply<T>>}
 */
export function ask(task, args, more = {}) {
  const texts = Object.fromEntries([...files].map(([name, { text }]) => [name, text]));
  return post(task, JSON.stringify({ files: texts, args, ...more }));
}
