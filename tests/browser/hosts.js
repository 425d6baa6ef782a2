// The two ways in which the page reaches a browser. Both listen on 127.0.0.1.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {{ address: string, stop: () => unknown }} Host */

/** A host may not know the type of WebAssembly. @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

/** @returns {Promise<Host>} */
export async function startServer() {
  const binary = process.env.MUNU ?? fileURLToPath(new URL("../../target/debug/munu", import.meta.url));
  const server = spawn(binary, ["serve", "--port", "0"]);
  const address = String(await once(server.stdout, "data")).match(/http:\S+/)?.[0] ?? "";
  return { address, stop: () => server.kill() };
}

/**
 * Serves the files of a folder and nothing else, below the root as on a course page.
 * @param {string} folder
 * @returns {Promise<Host>}
 */
export async function hostFolder(folder) {
  const server = createServer(async ({ url = "" }, response) => {
    const name = url === "/course/" ? "index.html" : basename(url);
    const bytes = url.startsWith("/course/") && (await readFile(join(folder, name)).catch(() => null));
    response.writeHead(bytes ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" });
    response.end(bytes || "");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { address: `http://127.0.0.1:${port}/course/`, stop: () => server.close() };
}
