/** From the ranking down to a defect's picture. A supplier's name stays text all the way. */

import assert from "node:assert/strict";

import { activate, lcdqc, look, withStation } from "./harness.js";

/** @import { Page } from "playwright-core" */

const SUPPLIER = "<script>alert(1)</script> & Co/?#";
const SERIAL = "<b>7</b>";
const MODULE = ["--module", "AH1602B-TMI-JT"];
const FAILED = 1;

lcdqc(["lot", "open", "L1", ...MODULE, "--supplier", SUPPLIER, "--size", "50"]);
const test = ["test", ...MODULE, "--jig", "virtual", "--checklist", "ok", "--lot", "L1"];
lcdqc([...test, "--serial", "GOOD-1"]);
assert.throws(() => lcdqc([...test, "--serial", SERIAL, "--fault", "spot=21,3,0.4"]), {
  status: FAILED,
});

/**
 * Follows a link by keyboard, to the page that has this title.
 * @param {Page} page
 * @param {string | RegExp} name
 * @param {string | RegExp} title
 */
async function follow(page, name, title) {
  await activate(page.getByRole("link", { name }).first());
  await page.getByRole("heading", { level: 1, name: title }).waitFor();
  assert.equal(await page.locator("main script, main b").count(), 0);
}

/** @param {Page} page */
async function walkToPicture(page) {
  await follow(page, "Suppliers", "Suppliers");
  await page.getByText("Virtual history").waitFor();
  const row = await page.getByRole("row").last().innerText();
  assert.match(row, /D\s+0\.0\s+provisional[^]*0 of 1\s+50\.0 %[^]*500,000[^]*No data/);
  await look(page, "ranking");

  await follow(page, SUPPLIER, SUPPLIER);
  assert.equal(await page.locator(".dash-map a").count(), 1);
  await look(page, "supplier");
  await follow(page, /^3\.1 Spots/, "Failed units · Item 3.1");
  await look(page, "units");
  await follow(page, `Marked-up picture of ${SERIAL}`, SERIAL);
  await page.waitForFunction(() =>
    [...document.querySelectorAll("main img")].some((image) => Reflect.get(image, "naturalWidth")),
  );
}

/** @param {Page} page */
async function seeTheRest(page) {
  await page.goto(`/suppliers/overview?supplier=${encodeURIComponent(SUPPLIER)}`);
  await follow(page, /^Supply current/, "Supply current");
  await look(page, "drift");
  await follow(page, "Attention", "What needs attention");
  await follow(page, "Search", "Search by serial");
  await page.keyboard.type("good\n");
  await page.getByRole("link", { name: "GOOD-1" }).waitFor();

  await page.goto("/suppliers?virtual=0");
  await page.getByText("No data").waitFor();
  await activate(page.getByRole("button", { name: "中文" }));
  await follow(page, "查看虚拟历史", "供应商");
  await follow(page, SUPPLIER, SUPPLIER);
}

await withStation([], async (page) => {
  await page.goto("/search");
  await walkToPicture(page);
  await seeTheRest(page);
});
