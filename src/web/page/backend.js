// Where requests go: to `munu serve`. The static site has a file of its own in this one's place.

/** What the page can do here, for the reader. */
export const LIMITS = "munu runs on this computer, as a server. A request may hold 8 MB and explore 500,000 states.";

/**
 * The reply as JSON, or a rejection with the reason in words.
 * @param {string} path below `api/`
 * @param {string | Blob} [body]
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function send(path, body, signal) {
  const options = body === undefined ? {} : { method: "POST", headers: { "content-type": "application/json" }, body, signal };
  const response = await fetch(`api/${path}`, options).catch(() => null);
  if (!response) throw new Error("munu does not answer; is `munu serve` still running?");
  if (response.status === 413) throw new Error("the files are past the limit of 8 MB; use the command line for these");
  return response.json();
}
