/** The parts that pages are made of. components.css styles them. */

import { h, svg } from "./dom.js";
import { t } from "./i18n.js";

/** @import { Child } from "./dom.js" */
/** @typedef {"good" | "bad" | "warn" | "muted" | "info" | "virtual"} Tone */

const DISC = "M12 1a11 11 0 1 0 0 22 11 11 0 0 0 0-22z";

/** @type {Record<Tone, [outline: string, sign: string]>} */
const SHAPES = {
  good: [DISC, "M7 12.5l3.5 3.5L17 9"],
  bad: ["M7.5 1h9L23 7.5v9L16.5 23h-9L1 16.5v-9z", "M8 8l8 8M16 8l-8 8"],
  warn: ["M12 .5 24 22.5H0z", "M12 9v5M12 18.5v.1"],
  muted: ["M2 2h20v20H2z", "M7.5 12h9"],
  info: [DISC, "M12 11.5v5.5M12 7v.1"],
  virtual: ["M12 0l12 12-12 12L0 12z", "M8.5 9.5 12 16l3.5-6.5"],
};

/** @type {Record<string, Tone>} */
const TONES = {
  pass: "good",
  fail: "bad",
  incomplete: "warn",
  error: "muted",
  accepted: "good",
  rejected: "bad",
  open: "info",
  virtual: "virtual",
};

/** @param {Tone} tone */
export function shape(tone) {
  const [outline, sign] = SHAPES[tone];
  return svg(
    "svg",
    { class: `shape ${tone}`, viewBox: "0 0 24 24", "aria-hidden": "true" },
    svg("path", { class: "outline", d: outline }),
    svg("path", { class: "sign", d: sign }),
  );
}

/**
 * @param {Tone} tone
 * @param {string} word
 */
export function status(tone, word) {
  return h("span", { class: `status ${tone}` }, shape(tone), word);
}

/** @param {string} name a unit's verdict, a lot's decision, or "virtual" */
export function toneOf(name) {
  return TONES[name];
}

/** @param {string} name as toneOf takes it */
export function outcome(name) {
  return status(toneOf(name), t(`outcome.${name}`));
}

/**
 * A sentence that must not be missed.
 * @param {Tone} tone
 * @param {...Child} children
 */
export function note(tone, ...children) {
  const role = tone === "bad" ? "alert" : "note";
  return h("div", { class: `note ${tone}`, role }, shape(tone), h("div", {}, ...children));
}

/** @param {unknown} error */
export function errorNote(error) {
  const message = error instanceof Error ? error.message : String(error);
  return note("bad", message.charAt(0).toUpperCase() + message.slice(1));
}

/**
 * @param {Child} label
 * @param {(event: MouseEvent) => unknown} onclick
 * @param {string} [look] any of "primary", "compact" and a tone
 */
export function button(label, onclick, look = "") {
  return h("button", { type: "button", class: `button ${look}`, onclick }, label);
}

/**
 * A link that looks like a button. One into /api/ is left to the browser, as a download is.
 * @param {Child} label
 * @param {string} href
 * @param {string} [look]
 */
export function linkButton(label, href, look = "") {
  return h("a", { class: `button ${look}`, href }, label);
}

/**
 * The head of a page. Its title also names the window.
 * @param {string} title
 * @param {Child} [beside] such as a status
 * @param {Child} [actions] set flush right
 */
export function pageHeading(title, beside, actions) {
  const buttons = h("div", { class: "row" }, actions);
  return h("header", { class: "heading" }, h("h1", {}, title), beside, buttons);
}

/**
 * @param {string | null} title
 * @param {...Child} children
 */
export function card(title, ...children) {
  return h("section", { class: "card" }, title && h("h2", {}, title), ...children);
}

/**
 * One large figure. Several go in an element of class "columns narrow".
 * @param {string} label
 * @param {Child} value
 * @param {Child} [remark]
 */
export function figure(label, value, remark) {
  const small = (/** @type {Child} */ text) => h("span", { class: "quiet small" }, text);
  return h("div", { class: "card figure" }, small(label), h("strong", {}, value), small(remark));
}

/**
 * Names and values. Those without a value are left out.
 * @param {[name: string, value: Child][]} pairs
 */
export function facts(pairs) {
  const given = pairs.filter(([, value]) => value || value === 0);
  const items = given.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value)));
  return h("dl", { class: "facts" }, items);
}

/**
 * @template Row
 * @param {{title: string, cell: (row: Row) => Child, look?: "figures" | "nowrap"}[]} columns
 * @param {Row[]} rows
 * @param {string} [whenEmpty]
 */
export function table(columns, rows, whenEmpty = t("shell.noData")) {
  if (!rows.length) return h("p", { class: "empty" }, whenEmpty);
  const titles = columns.map(({ title, look }) => h("th", { scope: "col", class: look }, title));
  const lines = rows.map((row) =>
    h("tr", {}, columns.map(({ cell, look }) => h("td", { class: look }, cell(row)))),
  );
  const whole = h("table", {}, h("thead", {}, h("tr", {}, titles)), h("tbody", {}, lines));
  return h("div", { class: "table" }, whole);
}
