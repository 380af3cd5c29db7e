/** An operator takes a lot from sign-in to its report with no mouse; an engineer follows up. */

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";

import { activate, lcdqc, look, signIn, tabTo, type, withStation } from "./harness.js";

/** @import { Locator, Page } from "playwright-core" */

const MODULE = "AH1602B-TMI-JT";
const LOT = "2026/014 电";
const SUPPLIER = "<script>alert(1)</script> (sample)";
const PASSWORD = "sample password";
/** A person's pause between keys, which is how the console tells them from a scanner. */
const PAUSE_MS = 300;

/** @type {(page: Page, name: string | RegExp) => Locator} */
const button = (page, name) => page.getByRole("button", { name });

/** @type {(page: Page, name: string) => Promise<void>} */
const heading = (page, name) => page.getByRole("heading", { name }).first().waitFor();

/** @type {(page: Page, key: string) => Promise<void>} */
async function pressAlone(page, key) {
  await page.waitForTimeout(PAUSE_MS);
  await page.keyboard.press(key);
}

/** @type {(page: Page, serial: string) => Promise<void>} */
async function scan(page, serial) {
  await page.getByLabel("Serial", { exact: true }).waitFor();
  await page.waitForTimeout(PAUSE_MS);
  await type(page, `${serial}\n`);
}

/**
 * Sends every key without waiting for the last, so that a busy machine cannot stretch the burst.
 * @param {Page} page
 * @param {string} text
 */
async function burst(page, text) {
  /** @type {Record<string, [key: string, text: string, code: number]>} */
  const special = { "\n": ["Enter", "\r", 13], "\t": ["Tab", "", 9] };
  const devtools = await page.context().newCDPSession(page);
  const presses = [...text].flatMap((letter) => {
    const [key, text, code] = special[letter] ?? [letter, letter, letter.charCodeAt(0)];
    return /** @type {const} */ (["keyDown", "keyUp"]).map((type) =>
      devtools.send("Input.dispatchKeyEvent", { type, key, text, windowsVirtualKeyCode: code }),
    );
  });
  await Promise.all(presses);
}

/**
 * The virtual jig has no foot switch, so this adds a press to what the server says from now on.
 * @param {Page} page
 */
function pressFootSwitch(page) {
  return page.evaluate(() => {
    const read = Response.prototype.json;
    Response.prototype.json = async function () {
      return { ...(await read.call(this)), ...(this.url.includes("?after=") && { presses: 1 }) };
    };
  });
}

/** @type {(page: Page, name: string) => Promise<void>} */
async function answer(page, name) {
  await button(page, name).waitFor();
  await pressAlone(page, "Space");
}

/** @type {(page: Page, fault: string) => Promise<void>} */
async function tryFault(page, fault) {
  await activate(button(page, "Try a fault"));
  await tabTo(page.getByLabel("Faults"));
  await type(page, fault);
  await look(page, "fault");
  await page.keyboard.press("Enter");
  await button(page, fault).waitFor();
}

/** @param {Page} page */
async function openLot(page) {
  await heading(page, "Pick a lot");
  await look(page, "no-lots");
  await page.keyboard.press("Enter");
  await heading(page, "Open a lot");
  await type(page, `${LOT}\t${MODULE}\t${SUPPLIER}\t4\tPO-1\t2611\t\t22,5\t45\n`);
  assert.deepEqual(lcdqc(["lot", "list"]).lots, [], "the reminders can be passed over");
  await tabTo(page.getByLabel("wrist strap"));
  await type(page, " \t ");
  await look(page, "open-lot");
  await page.keyboard.press("Enter");
  await heading(page, "Seat a unit");
  await look(page, "ready");
  await activate(button(page, "Change lot"));
  await heading(page, "Pick a lot");
  await look(page, "lots-to-pick");
  await page.keyboard.press("Enter");
}

/** @param {Page} page */
async function passGoodUnit(page) {
  await scan(page, "A1");
  await page.getByRole("img", { name: "Camera" }).waitFor();
  await look(page, "running");
  await page.reload();
  await button(page, "All in order").waitFor();
  await look(page, "checklist");

  for (const stray of ["\n", "A2\n", " A 2 \n\n", "A2\t", "\n"]) {
    await page.waitForTimeout(PAUSE_MS);
    await burst(page, stray);
  }
  await page.getByText("That scan was ignored").waitFor();
  await page.waitForTimeout(PAUSE_MS);
  assert.ok(await button(page, "All in order").isVisible(), "a scanner answered the checklist");

  await page.route("**/console?after=*", (route) => route.abort());
  await page.reload();
  await page.getByText("cannot be reached").waitFor();
  await page.unrouteAll();
  await answer(page, "All in order");
  await heading(page, "Pass");
  await page.reload();
  await heading(page, "Pass");
  await page.getByText("1 / 4").waitFor();
  await look(page, "pass");
}

/** @param {Page} page */
async function repeatAndAbort(page) {
  await scan(page, "A1");
  await heading(page, "A1 has been tested before");
  await look(page, "repeat");
  await pressAlone(page, "Escape");
  await heading(page, "Seat a unit");
  assert.equal(lcdqc(["unit", "A1"]).attempts.length, 1);

  await scan(page, "A2");
  await button(page, "Abort").waitFor();
  await page.keyboard.press("Escape");
  await heading(page, "Error");
  await look(page, "error");
}

/** @param {Page} page */
async function reseatAndMeasureChip(page) {
  await tryFault(page, "bad-contact");
  await scan(page, "A2");
  await heading(page, "seat it again");
  await look(page, "reseat");
  await answer(page, "Seated");
  await button(page, "All in order").waitFor();
  await page.keyboard.press("ArrowUp");
  assert.equal(await page.locator(".tiles :focus").count(), 1);
  await tabTo(button(page, /^6\.1\.2/));
  await pressAlone(page, "Space");
  await page.getByLabel("Length").waitFor();
  await type(page, "1\t0,3\t0.2");
  await look(page, "sizes");
  await pressAlone(page, "Enter");
  await button(page, "1 noted").waitFor();
  await look(page, "noted");
  await answer(page, "1 noted");
  await heading(page, "Pass");
  const [, { findings }] = lcdqc(["unit", "A2"]).attempts;
  assert.deepEqual([findings[0].kind, findings[0].width_mm], ["corner-chip", 0.3]);
}

/** @param {Page} page */
async function failNumberedUnit(page) {
  await tryFault(page, "dead-column=17");
  await pressFootSwitch(page);
  await tabTo(page.getByLabel("Auto serial"));
  await page.keyboard.press("Space");
  await button(page, "All in order").waitFor();
  await tabTo(button(page, "中文"));
  await pressAlone(page, "Space");
  await page.getByText("无视角不良").waitFor();
  await look(page, "checklist-zh");
  await answer(page, "全部正常");
  await page.getByText("缺列").waitFor();
  await look(page, "fail-zh");
  await activate(button(page, "English"));
  await heading(page, "Fail");
  await page.getByText(`${LOT}-0003`).waitFor();
  await assertLoaded(page.getByRole("img", { name: "defects marked" }));
  await look(page, "fail");
}

/** @param {Locator} picture */
function assertLoaded(picture) {
  return picture.evaluate((image) => /** @type {HTMLImageElement} */ (image).decode());
}

/** @param {Page} page */
async function closeAndReport(page) {
  await activate(button(page, "Close the lot"));
  await heading(page, `Close lot ${LOT}?`);
  await burst(page, "A4\n");
  await look(page, "close");
  assert.equal(lcdqc(["lot", "list"]).lots[0].closed, false, "a scanner closed the lot");
  await pressAlone(page, "Enter");
  await heading(page, `Lot ${LOT}`);
  await page.getByRole("link", { name: SUPPLIER, exact: true }).waitFor();
  assert.equal(await button(page, "disposition").count(), 0, "an operator may not dispose");
  const download = page.waitForEvent("download");
  await activate(page.getByRole("link", { name: "PDF report" }));
  assert.equal((await readFile(await (await download).path(), "latin1")).slice(0, 5), "%PDF-");
  await activate(page.getByRole("link", { name: "HTML" }));
  await page.waitForURL(/format=html/);
  await page.getByText(SUPPLIER).first().waitFor();
  await page.goBack();
}

/** @type {(page: Page, action: string, reason: string) => Promise<void>} */
async function decide(page, action, reason) {
  await activate(button(page, action));
  await tabTo(page.getByLabel("Reason"));
  await type(page, `${reason}\n`);
  await page.getByText(reason).waitFor();
}

/** @param {Page} page */
async function followUp(page) {
  await activate(button(page, "Sign out"));
  await signIn(page, "engineer-1", PASSWORD);
  await activate(page.getByRole("link", { name: "Lots", exact: true }));
  await page.getByRole("cell", { name: SUPPLIER }).waitFor();
  await look(page, "lots");
  await activate(page.getByRole("link", { name: LOT }));
  await decide(page, "Record a disposition", "a column is missing");
  await look(page, "lot");
  await activate(page.getByRole("link", { name: `${LOT}-0003` }));
  await decide(page, "Waive", "for the display rack");
  await assertLoaded(page.getByRole("img", { name: "defects marked" }));
  await look(page, "unit");
}

/** @param {Page} page */
async function setUp(page) {
  await activate(page.getByRole("link", { name: "Set-up" }));
  await tabTo(page.getByLabel("Module"));
  await type(page, MODULE);
  await activate(button(page, "Check the station"));
  await page.getByText("The station is ready").waitFor();
  await activate(button(page, "Show live"));
  await page.getByRole("img", { name: "Camera" }).waitFor();
  await page.getByText(/best \d/).waitFor();
  await look(page, "setup");
}

await withStation([], async (page) => {
  await page.getByText("No jig is set").waitFor();
  await heading(page, "Lots");
  await look(page, "no-jig");
  await activate(button(page, "Sign in"));
  await signIn(page, "anyone");
  await heading(page, "Lots");
});

lcdqc(["user", "add", "operator-1", "--role", "operator"], PASSWORD);
lcdqc(["user", "add", "engineer-1", "--role", "engineer"], PASSWORD);
await withStation(["--jig", "virtual", "--real-time"], async (page) => {
  await heading(page, "Sign in");
  await type(page, "operator-1\tmistyped\n");
  await page.getByText("Wrong name or password").waitFor();
  await look(page, "sign-in");
  await page.reload();
  await signIn(page, "operator-1", PASSWORD);
  await page.getByText("VIRTUAL JIG").waitFor();
  await openLot(page);
  await passGoodUnit(page);
  await repeatAndAbort(page);
  await reseatAndMeasureChip(page);
  await failNumberedUnit(page);
  await closeAndReport(page);
  await followUp(page);
  await setUp(page);
});

const [lot] = lcdqc(["lot", "list"]).lots;
assert.deepEqual(
  [lot.supplier, lot.decision, lot.closed_by, lot.disposition, lot.temperature_c, lot.virtual],
  [SUPPLIER, "rejected", "operator-1", "return", 22.5, true],
);
