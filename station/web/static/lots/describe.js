/** Findings, readings and lots in words. The station's own sentences are English. */

import { formatNumber, language, t, tOr } from "../shell/i18n.js";

/** @import { Finding, Lot, Measurement, Tally, TestRecord } from "./types.js" */

/** @type {Record<Tally["outcome"], import("../shell/ui.js").Tone>} */
export const TALLY_TONES = {
  undecided: "info",
  accepted: "good",
  marginal: "warn",
  rejected: "bad",
};

/** @param {string} text */
export function sentence(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {string} text from a module's tables, or from the station */
export function wording(text) {
  return tOr(`wording.${text}`, text);
}

/** @param {Measurement} measurement */
export function measurementName({ name, label }) {
  return tOr(`measurement.${name}`, sentence(label ?? name));
}

/**
 * One that fails has every digit, lest rounding put it on its limit.
 * @param {Measurement} measurement
 */
export function measurementValue({ value, unit, verdict }) {
  return `${verdict === "fail" ? value : formatNumber(value)} ${unit}`.trim();
}

/** @param {Measurement} measurement */
export function measurementLimits({ min, max, unit }) {
  if (min === null && max === null) return "";
  if (min === null) return `≤ ${formatNumber(max)} ${unit}`;
  if (max === null) return `≥ ${formatNumber(min)} ${unit}`;
  return `${formatNumber(min)} – ${formatNumber(max)} ${unit}`;
}

/** @param {Finding} finding */
export function findingSize({ size_mm, length_mm, width_mm }) {
  if (size_mm) return `Φ ${formatNumber(size_mm, 2)} mm`;
  return length_mm ? `${formatNumber(length_mm, 2)} × ${formatNumber(width_mm, 2)} mm` : "";
}

/**
 * @param {Finding} finding
 * @param {TestRecord} record
 */
function describeFinding(finding, record) {
  const line = record.items.find(({ item }) => item === finding.item);
  const what = finding.kind === "visual" && line ? wording(line.title) : t(`kind.${finding.kind}`);
  return t("lots.defect", {
    what: `${what} ${findingSize(finding)}`.trim(),
    item: finding.item ?? "–",
  });
}

/** @param {Measurement} measurement */
function describeMeasurement(measurement) {
  return t("lots.outOfLimits", {
    what: `${measurementName(measurement)} ${measurementValue(measurement)}`,
    limits: measurementLimits(measurement),
  });
}

/**
 * Why a unit has its verdict. In Chinese a failure is worded anew from the record's figures.
 * @param {TestRecord} record
 */
export function reasonOf(record) {
  const own = sentence(wording(record.reason ?? ""));
  if (language() === "en" || record.verdict !== "fail") return own;
  const finding = record.findings.find((found) => found.class && found.class === record.class);
  const reading = record.measurements.find(({ verdict }) => verdict === "fail");
  if (finding) return describeFinding(finding, record);
  return reading ? describeMeasurement(reading) : own;
}

/** @param {Lot} lot */
export function unitsDone(lot) {
  return Math.max(...Object.values(lot.classes).map(({ inspected }) => inspected));
}

/** @param {Lot} lot */
export function canClose(lot) {
  return !lot.closed && (lot.units_needed === 0 || lot.decision === "rejected");
}
