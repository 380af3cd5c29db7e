/** An engineer qualifies a part and the station from the pages. */

import assert from "node:assert/strict";

import { lcdqc, look, signIn, withStation } from "./harness.js";

/** @import { Page } from "playwright-core" */

const MODULE = "AH1602B-TMI-JT";
const VIRTUAL = ["--jig", "virtual"];

/** @type {(page: Page, name: string) => Promise<void>} */
const press = (page, name) => page.getByRole("button", { name }).last().click();

/** @type {(page: Page, text: string | RegExp) => Promise<void>} */
const see = (page, text) => page.getByText(text).first().waitFor();

/** @type {(page: Page, kind: string, fields: Record<string, string>) => Promise<void>} */
async function openStudy(page, kind, fields) {
  await page.goto(`/qualify/${kind}`);
  await press(page, "New study");
  await page.getByLabel("Module").selectOption(MODULE);
  for (const [name, value] of Object.entries(fields)) await page.fill(`[name=${name}]`, value);
  if (kind === "reliability") await page.getByLabel("Test").selectOption("humidity");
  await look(page, `open-${kind}`);
  await press(page, "Open");
  await page.getByRole("link", { name: "PDF report" }).waitFor();
}

/** @param {Page} page */
async function testNext(page) {
  await press(page, "Test it");
  await press(page, "All in order");
  await page.getByRole("link", { name: "Back to the study" }).waitFor();
  await look(page, "verdict");
  await page.getByRole("link", { name: "Back to the study" }).click();
  await see(page, "Runs on the jig");
}

/** @param {Page} page */
async function firstArticle(page) {
  await page.goto("/lots/L1");
  await see(page, "no approved first article");
  await page.goto("/console");
  await press(page, "L1");
  await see(page, "no approved first article");
  await look(page, "console-warning");

  await openStudy(page, "first-article", { id: "FA 1", serial: "S1" });
  await testNext(page);
  await page.getByLabel("Module width").fill("wide");
  await press(page, "Save the answers");
  await see(page, "takes readings in mm");
  for (const line of lcdqc(["first-article", "show", "FA 1"]).lines) {
    const answer = line.how === "document" ? "Sample 7" : (line.max ?? line.min ?? "pass");
    if (line.enterable) await page.fill(`[name="${line.key}"]`, String(answer));
  }
  await press(page, "Save the answers");
  await page.getByRole("button", { name: "Approve" }).waitFor();
  await look(page, "sheet");
  await press(page, "Approve");
  await press(page, "Approve");
  await see(page, "Approved by engineer-1");
  await page.goto("/lots/L1");
  await page.getByRole("heading", { name: "L1" }).waitFor();
  assert.equal(await page.getByText("no approved first article").count(), 0);
}

/** @param {Page} page */
async function otherStudies(page) {
  await openStudy(page, "soak", { id: "K", serial: "S1", hours: "0,5" });
  await press(page, "Begin the soak");
  await see(page, "The unit ran for 0.5 h");
  await look(page, "soak");
  await openStudy(page, "reliability", { id: "R", serial: "A, B, C" });
  await see(page, "3 to go");
  await look(page, "reliability");
  await openStudy(page, "gauge", { id: "G", serial: "A, B", appraiser: "one, two" });
  await see(page, "12 to go");
  await openStudy(page, "attribute", { id: "T", good: "A", bad: "B" });
  await see(page, "6 to go");
}

/** @param {Page} page */
async function changeLimit(page) {
  await page.goto("/qualify/limits");
  await page.getByLabel("Module").selectOption(MODULE);
  await page.getByLabel("Supply current: Maximum").fill("1,1");
  await press(page, "Judge again");
  await see(page, "1 would change");
  await look(page, "limits");
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "PDF report" }).first().click();
  assert.equal((await download).suggestedFilename(), `rejudge-${MODULE}.pdf`);
}

/** @param {Page} page */
async function shiftCheck(page) {
  await page.goto("/qualify/shift-check");
  await press(page, "Try it on the virtual jig");
  await page.getByLabel("Module").selectOption(MODULE);
  await press(page, "Try it on the virtual jig");
  await see(page, "Testing is blocked");
  await look(page, "shift-due");
  await press(page, "Run the check");
  await testNext(page);
  await testNext(page);
  await see(page, "Both verdicts are right");
  await press(page, "中文");
  await see(page, "已知良品");
  await look(page, "shift-zh");
}

lcdqc(["lot", "open", "L1", "--module", MODULE, "--supplier", "Sample", "--size", "9"]);
lcdqc([
  "test",
  "--module",
  MODULE,
  "--serial",
  "A",
  "--lot",
  "L1",
  "--checklist",
  "ok",
  ...VIRTUAL,
]);
await withStation(VIRTUAL, async (page) => {
  await page.goto("/console");
  await signIn(page, "engineer-1");
  await firstArticle(page);
  await otherStudies(page);
  await changeLimit(page);
  await shiftCheck(page);
});
