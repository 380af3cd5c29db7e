/** Figures in words and marks. One that is missing reads "no data", never 0. */

import { sentence } from "../lots/describe.js";
import { path } from "../shell/api.js";
import { h } from "../shell/dom.js";
import { formatNumber, formatPercent, t, tOr } from "../shell/i18n.js";
import { status } from "../shell/ui.js";

/** @import { Row } from "./scope.js" */

export const CAPABLE = 1.33;
const BARELY_CAPABLE = 1;
const DIGITS = 4;
const MOST_PLACES = 6;
/** @type {Record<string, string>} */
const GRADE_TONES = { A: "good", B: "info", C: "warn", D: "bad" };
/** @type {Record<string, import("../shell/ui.js").Tone>} */
const TREND_TONES = { improving: "good", worsening: "bad" };

export function noData() {
  return h("span", { class: "quiet" }, t("shell.noData"));
}

/** @param {number | null} share */
export function percent(share) {
  return share === null ? noData() : formatPercent(share);
}

/** @param {Row} supplier */
export function grade({ grade: letter, score, provisional }) {
  if (!letter) return noData();
  const look = provisional ? "muted provisional" : GRADE_TONES[letter];
  const mark = h("span", { class: `dash-letter ${look}` }, letter);
  const remark = provisional && h("small", {}, t("dashboards.provisional"));
  const figure = h("span", { class: "dash-stacked" }, formatNumber(score, 1), remark);
  return h("span", { class: "dash-grade" }, mark, figure);
}

/** @param {Row} supplier */
export function severity({ severity: name, stopped }) {
  if (stopped) return status("bad", t("dashboards.stopped"));
  const word = t(`severity.${name}`);
  return name === "normal" ? word : status(name === "tightened" ? "bad" : "good", word);
}

/** @param {Row} supplier */
export function trend({ trend: name }) {
  if (!name) return noData();
  const word = t(`dashboards.trend.${name}`);
  return name in TREND_TONES ? status(TREND_TONES[name], word) : word;
}

/** @param {Row} supplier */
export function dppmInterval({ dppm, dppm_low: low, dppm_high: high }) {
  return dppm === null ? "" : `${formatNumber(low, 0)} – ${formatNumber(high, 0)}`;
}

/** @param {Row} supplier */
export function lotsAccepted({ lots_accepted: accepted, lots_rejected: rejected }) {
  return t("dashboards.ofLots", { accepted, lots: formatNumber(accepted + rejected) });
}

/** @param {Row} row */
export function measurementName({ measurement, label }) {
  return tOr(`measurement.${measurement}`, sentence(label ?? measurement));
}

/**
 * @param {number | null} value
 * @param {string | null} unit
 */
export function reading(value, unit) {
  return `${formatNumber(value)} ${unit ?? ""}`.trim();
}

/**
 * @param {number | null} index Cpk or Ppk
 * @param {string} [name]
 */
export function capability(index, name = "") {
  const text = `${name} ${formatNumber(index, 2)}`.trim();
  if (index === null || index >= CAPABLE) return text;
  return status(index < BARELY_CAPABLE ? "bad" : "warn", text);
}

/**
 * Gives a column of readings the same number of decimals: four digits for one of this size.
 * @param {number} typical
 */
export function formatLike(typical) {
  const whole = Math.floor(Math.log10(Math.abs(typical) || 1)) + 1;
  const places = Math.min(MOST_PLACES, Math.max(0, DIGITS - whole));
  return (/** @type {number | null} */ value) => formatNumber(value, places);
}

/** @param {Row} point */
export function signal({ signal: rule }) {
  return rule && h("span", { class: "dash-signal" }, t(`dashboards.rule.${rule}`));
}

/** @param {Row} row */
export function unitAddress({ serial, uid }) {
  return path`/units/${serial}?attempt=${uid}`;
}

/** @param {Row} row */
export function lotLink({ lot, lot_uid: uid }) {
  return lot && h("a", { href: path`/lots/${uid}` }, lot);
}
