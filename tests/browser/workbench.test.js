// Walks through the five views in Chromium, behind `munu serve`, or on the static site in the folder SITE.
// MUNU names the binary; SCREENSHOTS, a folder for a picture of each view.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { request } from "node:http";
import { after, test } from "node:test";
import { deflateSync } from "node:zlib";
import { chromium } from "playwright-core";
import { hostFolder, startServer } from "./hosts.js";

const site = process.env.SITE;
const { address, stop } = await (site ? hostFolder(site) : startServer());
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium", args: ["--disable-background-networking"] });
/** @type {string[]} */
const complaints = [];

/** A page with a storage of its own, as another person has. */
async function visit(url = address) {
  const visitor = await (await browser.newContext({ viewport: { width: 1280, height: 800 } })).newPage();
  visitor.setDefaultTimeout(30_000);
  visitor.on("pageerror", (error) => complaints.push(error.message));
  visitor.on("request", (sent) => /^(blob|data):/.test(sent.url()) || sent.url().startsWith(address) || complaints.push(sent.url()));
  await visitor.goto(url);
  return visitor;
}

let page = await visit();
const context = page.context();
after(async () => {
  await browser.close();
  stop();
});

async function open(/** @type {string} */ name, tab = page) {
  await tab.getByRole("tab", { name }).click();
  await tab.getByRole("tab", { name, selected: true }).waitFor();
}
const press = (/** @type {string} */ name) => page.getByRole("button", { name, exact: true }).click();
const see = (/** @type {string | RegExp} */ text) => page.getByText(text).first().waitFor();
const count = (/** @type {string} */ selector) => page.locator(selector).count();
const shoot = async (/** @type {string} */ name) => process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });
async function enter(/** @type {string} */ label, /** @type {string} */ text) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

/** The reply to a command line, through the page's own route. @param {object} asked @returns {Promise<any>} */
const sendDirectly = (asked) => page.evaluate(`import("./backend.js").then(({ send }) => send("run", ${JSON.stringify(JSON.stringify(asked))}))`);

test("the editor underlines an error, and a reload keeps the text", async () => {
  await see("No errors");
  const editor = page.locator("textarea");
  const text = await editor.inputValue();
  await editor.fill(text.replace("'put.Wait", "'put.Wiat"));
  assert.equal(await page.locator(".editor .error").textContent(), "Wiat");
  await shoot("model");
  await page.reload();
  assert.match(await editor.inputValue(), /Wiat/);
  await editor.fill(text);
  await see("No errors");
});

test("exploring steps, and reduces", async () => {
  await open("Explore");
  await see("6 states, 7 transitions");
  await page.locator('[data-state="1"]').click();
  assert.equal(await page.locator("#term").textContent(), "(Try | Med | Rec) \\ L");
  await shoot("explore");
  await page.getByLabel("Reduce by").selectOption("weak-bisim");
  await see("2 states, 2 transitions");
  await see("munu reduce protocol.ccs:Protocol --by weak-bisim");
  await page.getByLabel("Reduce by").selectOption("nothing");
});

test("checking shows verdicts, evidence and approximants", async () => {
  await open("Check");
  await page.getByLabel("Property 3", { exact: true }).focus();
  await see("and then for ever");
  await see("holds in 0 of 6 states");
  assert.deepEqual(await page.locator(".property .verdict").allTextContents(), ["✓ holds", "✓ holds", "✗ fails", "✓ holds"]);
  assert.ok((await count(".step.bold")) >= 4);
  await page.getByText("Sequence chart").click();
  await page.locator("svg.chart").waitFor();
  await shoot("chart");
  await page.getByLabel("Property 4", { exact: true }).focus();
  await see("holds in 6 of 6 states");
  await page.getByRole("slider").fill("2");
  assert.equal(await count(".state.lit"), 2);
  await shoot("check");
});

test("comparing colours related states, and a subformula lights its own", async () => {
  await open("Compare");
  await see("✓ weakly bisimilar");
  await page.locator(".state.related").first().waitFor();
  assert.equal(await count(".state.related"), 8);
  await page.getByText("The characteristic formula").click();
  await see(/max= <<acc>>/);
  await page.getByLabel("Left", { exact: true }).selectOption("protocol.ccs:Broken");
  await see("✗ not weakly bisimilar");
  await page.locator(".part .part").first().hover({ position: { x: 8, y: 8 } });
  assert.equal(await count(".state.lit"), 4);
  await see("✓ weak-trace");
  await shoot("compare");
});

test("both games are played by clicking", async () => {
  await open("Play");
  await see("You are the defender");
  await page.locator(".step.offered text").first().click();
  await page.getByRole("button", { name: "Undo" }).click();
  await page.locator(".state.offered").first().waitFor();
  await page.getByLabel("Switch between light and dark").click();
  await shoot("play");
  for (let moves = 1; (await count(".verdict")) === 0; moves += 1) {
    await page.locator(".state.offered").first().click();
    await page.locator("li", { hasText: "you," }).nth(moves - 1).waitFor();
  }
  await see("attacker wins");
  await page.getByLabel("Game of").selectOption("a property");
  await see("munu play protocol.ccs:Broken -e");
  await see("defender wins");
});

test("files open and save, labels stay text, and an infinite model stays usable", async () => {
  await open("Model");
  const upload = (/** @type {string} */ name, /** @type {Buffer} */ buffer) => page.locator("[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer });
  await upload("odd.graph", Buffer.from('\ufeff"<img src=x>" -"<script>é"-> t', "utf16le"));
  await page.getByLabel("The text of odd.graph").waitFor();
  await open("Explore");
  await see("<script>é → t");
  assert.equal(await count("main :is(img, script)"), 0);
  await open("Model");
  await upload("count.caal", Buffer.from(JSON.stringify({ title: "Counter", ccs: "C = up.(C | down.0);", properties: [] })));
  await page.getByLabel("The text of count.ccs").waitFor();
  await see("No errors");
  await page.getByLabel("Format to save in").selectOption(".caal");
  const [saved] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: "Save as" }).click()]);
  const project = JSON.parse(await readFile(await saved.path(), "utf8"));
  assert.equal(project.title, "Counter");
  assert.deepEqual(project.properties[0].options, { process: "C", definitions: "", topFormula: "Inv(<->tt);", comment: "" });
  await see("CAAL reads only its own syntax");
  await open("Explore");
  await see("Large or infinite");
  await open("Check");
  await page.getByRole("button", { name: "Cancel" }).click();
  await see("cancelled");
  await enter("Property 1", "Pos(<down><down>tt)");
  await see("✓ holds");
  assert.deepEqual(complaints, []);
});

test("neither an example, a reload nor a second tab loses work", async () => {
  await open("Model");
  await press("Lossy protocol");
  await open("Check");
  await page.getByLabel("Property 1", { exact: true }).fill("<acc>tt");
  await open("Explore");
  await page.getByRole("button", { name: /^acc →/ }).click();
  await page.reload();
  await see("State #1");
  await open("Model");
  await press("Buffers");
  await press("Lossy protocol");
  const other = await context.newPage();
  await other.goto(address);
  const editor = page.getByLabel("The text of protocol.ccs");
  await editor.fill(`* Mine.\n${await editor.inputValue()}`);
  await other.getByText("* Mine.").waitFor();
  await open("Explore", other);
  await other.close();
  await page.reload();
  await open("Model");
  assert.match(await editor.inputValue(), /^\* Mine/);
  await open("Check");
  assert.equal(await page.getByLabel("Property 1", { exact: true }).inputValue(), "<acc>tt");
});

test("the views follow the open file and what it defines", async () => {
  await open("Model");
  await press("New CCS");
  await press("protocol.ccs");
  await open("Explore");
  await see("munu convert protocol.ccs:Protocol");
  await open("Model");
  await press("new.ccs");
  page.once("dialog", (dialog) => dialog.accept());
  await press("Close new.ccs");
  await open("Explore");
  await see("munu convert buffers.ccs:Chain");
  await open("Model");
  await page.locator("textarea").fill("Mine = work.Mine;");
  await open("Explore");
  await see(/^1 state, 1 transition$/);
});

test("of several assertions, the one that fails is explained", async () => {
  await open("Check");
  await enter("Property 1", "assert A: <work>tt; assert B: [work]ff; assert C: <work><work>tt;");
  await page.getByRole("button", { name: "✗ B", pressed: true }).waitFor();
  assert.match(await page.locator(".reason").innerText(), /forbids/);
  await press("✓ C");
  assert.doesNotMatch(await page.locator(".reason").innerText(), /forbids/);
});

test("a relation without a game gives way to one that has one", async () => {
  for (const [example, relation] of [["Peterson's algorithm", "weak-bisim"], ["Light switch (timed)", "bisim"]]) {
    await open("Model");
    await press(example);
    await page.getByRole("tab", { name: "Model" }).press("ArrowLeft");
    await see(`has no game, so this is the game of ${relation}`);
    await see("You are the");
  }
  assert.deepEqual(complaints, []);
});

const VENDING = "Spec = coin.(tea.Spec + coffee.Spec);\nMachine = coin.tea.Machine + coin.coffee.0;\n";

test("a model is written from nothing, and its processes are picked by name", async () => {
  page = await visit();
  await press("New CCS");
  const editor = page.getByLabel("The text of new.ccs");
  await editor.fill(VENDING.slice(0, VENDING.indexOf("Machine + ")));
  await editor.pressSequentially("Ma");
  await page.getByRole("option", { name: "Machine" }).waitFor();
  await shoot("completion");
  await editor.press("Tab");
  await editor.pressSequentially(" + coin.coffee.0;\n");
  assert.equal(await editor.inputValue(), VENDING);

  await open("Compare");
  await see("munu compare new.ccs new.ccs:Spec");
  await see("✗ not bisimilar");
  await page.getByLabel("Right", { exact: true }).selectOption({ label: "Another process…" });
  await enter("Right, as typed", "Machine");
  await see("✓ bisimilar");

  await open("Check");
  await press("Add a property");
  await page.getByLabel("Property 2", { exact: true }).waitFor();
  await page.keyboard.type("<coin><tea>tt\n");
  await see("✓ holds");
  assert.equal(await page.getByLabel("Property 2", { exact: true }).inputValue(), "<coin><tea>tt");
});

test("a shared link opens its view, and leaves the reader's own file alone", async () => {
  await press("Share");
  const link = await page.getByLabel("The link").inputValue();

  page = await visit();
  await press("New CCS");
  await page.getByLabel("The text of new.ccs").fill("Mine = mine.0;");
  await page.goto(link);
  await see("munu check new-2.ccs -e '<coin><tea>tt'");
  await open("Model");
  assert.equal(await page.getByLabel("The text of new-2.ccs").inputValue(), VENDING);
  await press("new.ccs");
  assert.equal(await page.getByLabel("The text of new.ccs").inputValue(), "Mine = mine.0;");
});

test("a link of format 1 opens, its text stays text, and a bad one is refused", async () => {
  const stored = (await readFile(new URL("../stored/link-1.txt", import.meta.url), "utf8")).trim();
  page = await visit(address + stored);
  await see("munu check '<img src=x>.ccs:P' -e '<a><b>tt'");
  await see("✓ holds");
  assert.equal(await count("main :is(img, script)"), 0);

  const huge = deflateSync(" ".repeat(2_000_000)).toString("base64url");
  const odd = deflateSync('{"open": "m", "view": "Model", "files": [["m", ""]], "work": {"moves": 3}}').toString("base64url");
  for (const [fragment, reason] of [[stored.slice(0, -20), "cut short"], ["#v2.AA", "its format is 2"], [`#v1.${huge}`, "limit of 1 MB"], [`#v1.${odd}`, "damaged"]]) {
    await page.goto(address + fragment);
    await see(reason);
    await press("Close");
  }
  assert.deepEqual(complaints, []);
});

test("a large model is explored by handshakes and depth, and its states can be dragged", async () => {
  await open("Model");
  await press("Sliding window (mCRL2)");
  await page.locator(".editor .sort").first().waitFor();
  await open("Explore");
  await page.getByRole("button", { name: /^read\(d1\) →/ }).click();
  await page.getByRole("button", { name: /^tau sent\(forth, frame\(d1, 0\)\) →/ }).waitFor();
  const near = await count(".state");
  await page.getByLabel("Depth").selectOption("3");
  await page.locator(".state").nth(near).waitFor();

  const arrow = page.locator('[data-from="0"] path').first();
  const before = await arrow.getAttribute("d");
  await press("Fit");
  await page.locator('[data-state="0"]').dragTo(page.locator(".picture svg"), { targetPosition: { x: 30, y: 30 } });
  assert.notEqual(await arrow.getAttribute("d"), before);
  await see(/^read\(d1\)$/);
  const [saved] = await Promise.all([page.waitForEvent("download"), press("Export")]);
  assert.match(await readFile(await saved.path(), "utf8"), /^<svg.*translate/s);
});

test("an edited example is restored, and its deadlock is marked", async () => {
  await open("Model");
  await press("Dining philosophers");
  const editor = page.getByLabel("The text of philosophers.ccs");
  await editor.fill("Mine = 0;");
  page.once("dialog", (dialog) => dialog.accept());
  await press("Restore the example");
  await page.locator(".editor .name", { hasText: "Greedy" }).first().waitFor();
  await open("Check");
  await page.locator(".state.deadlock").waitFor();
});

test("no view is wider than a phone", async () => {
  await page.setViewportSize({ width: 390, height: 800 });
  for (const [view, last] of [["Model", ".editor"], ["Explore", ".picture"], ["Check", ".picture"], ["Compare", ".spectrum"], ["Play", ".picture"]]) {
    await open(view);
    await page.locator(last).first().waitFor();
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 390, view);
  }
  await page.setViewportSize({ width: 1280, height: 800 });
});

test("each example on the syntax sheet is read", async () => {
  await press("Syntax");
  const [ccs, mcrl2, formulas] = await Promise.all([0, 1, 2].map((index) => page.locator("dl").nth(index).locator("dt").allTextContents()));
  await press("Close");

  const requests = [
    ...ccs.map((text) => ({ files: { "m.ccs": text }, args: ["info", "m.ccs"] })),
    ...mcrl2.map((text) => ({ files: { "m.mcrl2": text }, args: ["info", "m.mcrl2"] })),
    ...formulas.map((text) => ({ files: {}, args: ["check", ":a.0", "-e", text] })),
  ];
  assert.ok(requests.length > 20);
  for (const asked of requests) assert.equal((await sendDirectly(asked)).error, undefined, JSON.stringify(asked));
});

test("the site outlives a model that takes all its memory", { skip: !site }, async () => {
  const greedy = { files: { "m.mcrl2": "act a; proc P(n: Nat) = (n > 0) -> a . P(n + 1); init P(exp(2, 500000));" }, args: ["info", "m.mcrl2"] };
  await assert.rejects(sendDirectly(greedy), /run out of memory/);
  assert.equal((await sendDirectly({ files: {}, args: ["info", ":a.0"] })).report.states, 2);
});

test("the server stops at its limit on states", { skip: Boolean(site) }, async () => {
  const body = JSON.stringify({ files: {}, args: ["info", ":par i: 1..19 . a(i).0", "--engine", "explicit"] });
  const response = await fetch(`${address}api/run`, { method: "POST", headers: { "content-type": "application/json" }, body });
  assert.match(await response.text(), /limit of 500,000 states/);
});

test("the server refuses other hosts, other origins and huge requests", { skip: Boolean(site) }, async () => {
  /** @type {(headers: Record<string, string>, body?: string) => Promise<number | undefined>} */
  const status = (headers, body = '{"files": {}, "args": []}') => new Promise((resolve, reject) => {
    const options = { method: "POST", headers: { "content-type": "application/json", ...headers } };
    request(`${address}api/run`, options, (response) => resolve(response.resume().statusCode)).on("error", reject).end(body);
  });
  assert.equal(await status({}), 200);
  assert.equal(await status({ host: "other.invalid" }), 403);
  assert.equal(await status({ origin: "http://other.invalid" }), 403);
  assert.equal(await status({}, " ".repeat(8 * 1024 * 1024 + 1)), 413);
});
