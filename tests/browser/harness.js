/** For tests of the pages: a server on a scratch database, and Debian's Chromium to look at it. */

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { createInterface } from "node:readline";

import { chromium } from "playwright-core";

/** @import { Locator, Page } from "playwright-core" */

const LCDQC = process.env.LCDQC ?? "build/lcdqc";
const TOUCH_SCREEN = { width: 1024, height: 600 };
const MONITOR = { width: 1920, height: 1080 };
const PATIENCE_MS = 60_000;
const MAX_TABS = 200;
const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-first-run",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/**
 * Runs the program on the test's database, and gives what it prints with --json.
 * @param {string[]} words
 * @param {string} [input]
 */
export function lcdqc(words, input = "") {
  return JSON.parse(execFileSync(LCDQC, [...words, "--json"], { input, encoding: "utf8" }));
}

/** @param {string[]} flags */
async function startServer(flags) {
  const child = spawn(LCDQC, ["serve", "--listen", "127.0.0.1:0", ...flags], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(child, "exit");
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), ended]);
  const url = /http:\S+/.exec(line)?.[0];
  assert.ok(url, "serve did not start");
  const stop = async () => {
    child.kill();
    assert.equal((await ended)[0], 0, "serve did not end cleanly");
  };
  return { url, stop };
}

/**
 * Serves with these flags and runs `test` on the first page. An uncaught exception, a missing
 * message, a breach of the content security policy or an alert() fails it.
 * @param {string[]} flags
 * @param {(page: Page) => Promise<void>} test
 */
export async function withStation(flags, test) {
  const onPath = () => execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" });
  const executablePath = process.env.CHROMIUM ?? onPath().trim();
  const browser = await chromium.launch({ executablePath, args: CHROMIUM_FLAGS });
  const server = await startServer(flags);
  /** @type {string[]} */
  const complaints = [];
  try {
    const options = { baseURL: server.url, viewport: TOUCH_SCREEN, locale: "en-GB" };
    const page = await browser.newPage(options);
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => complaints.push(String(error.stack)));
    page.on("dialog", (dialog) => (complaints.push("a script opened a dialog"), dialog.dismiss()));
    page.on("console", (message) => {
      const refusedRequest = message.text().startsWith("Failed to load resource");
      if (message.type() === "error" && !refusedRequest) complaints.push(message.text());
    });
    await page.goto("/");
    await test(page).catch(async (error) => {
      console.error(complaints, await page.locator("body").innerText());
      throw error;
    });
  } finally {
    await browser.close();
    await server.stop();
  }
  assert.deepEqual(complaints, []);
}

/**
 * Types as fast as a scanner. A tab is the Tab key, and a new line is Enter.
 * @param {Page} page
 * @param {string} text
 */
export async function type(page, text) {
  for (const [index, part] of text.split("\t").entries()) {
    if (index) await page.keyboard.press("Tab");
    await page.keyboard.type(part);
  }
}

/**
 * Presses Tab until the element has the focus.
 * @param {Locator} target
 */
export async function tabTo(target) {
  for (let presses = 0; presses < MAX_TABS; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await target.page().keyboard.press("Tab");
  }
  assert.fail(`${target} cannot be reached by keyboard`);
}

/**
 * Reaches a link or a button by keyboard, and presses Enter on it.
 * @param {Locator} target
 */
export async function activate(target) {
  await tabTo(target);
  await target.page().keyboard.press("Enter");
}

/**
 * @param {Page} page
 * @param {string} name
 * @param {string} [password]
 */
export async function signIn(page, name, password) {
  await tabTo(page.getByLabel("Name", { exact: true }));
  await type(page, password ? `${name}\t${password}\n` : `${name}\n`);
  await page.getByRole("button", { name: "Sign out" }).waitFor();
}

/**
 * Checks that the page is no wider than the touch screen. Where $SCREENSHOTS names a folder, also
 * saves it there as NAME-1024.png and NAME-1920.png.
 * @param {Page} page
 * @param {string} name
 */
export async function look(page, name) {
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  assert.ok(width <= TOUCH_SCREEN.width, `${name} is ${width} pixels wide`);
  const folder = process.env.SCREENSHOTS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  for (const size of [MONITOR, TOUCH_SCREEN]) {
    await page.setViewportSize(size);
    await page.screenshot({ path: `${folder}/${name}-${size.width}.png`, fullPage: true });
  }
}
