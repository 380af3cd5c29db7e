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
  /* As the station does: the worst class, and of that a failure that binds the supplier. */
  const binds = record.supplier_class === record.class;
  const isNamed = (/** @type {Finding | Measurement} */ failure) =>
    failure.class === record.class && failure.binds_supplier === binds;
  const finding = record.findings.find(isNamed);
  const reading = record.measurements.find(isNamed);
  if (finding) return describeFinding(finding, record);
  return reading ? describeMeasurement(reading) : own;
}

/** @param {TestRecord} record */
export function blameNote({ verdict, supplier_class, blame_unknown }) {
  if (blame_unknown && !supplier_class) return t("lots.blameUnknown");
  return verdict === "fail" && !supplier_class && t("lots.notBinding");
}

/** @param {{decision: string, supplier_decision: string}} lot */
export function decisionsDiffer(lot) {
  return lot.decision !== lot.supplier_decision;
}

/** @param {Lot} lot */
export function decisionsNote(lot) {
  if (lot.doubt) return t("lots.doubt", { doubt: lot.doubt });
  if (lot.closing_reason) return t("lots.acceptedDespite", { reason: lot.closing_reason });
  if (!decisionsDiffer(lot)) return null;
  const turnsOnUnknown = Object.values(lot.classes).some(
    (tally) => tally.blame_unknown && tally.supplier_defectives + tally.blame_unknown >= tally.re,
  );
  if (turnsOnUnknown) return t(lot.closed ? "lots.unknownClosed" : "lots.unknownOpen");
  const whenShort = lot.closed ? "short" : "unfinished";
  const whenWhole = lot.closed ? "accepted" : "complete";
  const state = lot.units_needed ? whenShort : whenWhole;
  return `${t("lots.ownRejection")} ${t(`lots.ownRejection.${state}`)}`;
}

/** @param {Lot} lot */
export function roomOf(lot) {
  const room = [
    lot.temperature_c !== null && `${lot.temperature_c} °C`,
    lot.humidity_pct !== null && `${lot.humidity_pct} % RH`,
  ];
  return room.filter(Boolean).join(", ");
}

/** @param {Lot | null} lot */
export function roomNote(lot) {
  return lot?.room_warning && t("lots.roomIsOff", { room: roomOf(lot) });
}

/** @param {Lot} lot */
export function unitsDone(lot) {
  return Math.max(...Object.values(lot.classes).map(({ inspected }) => inspected));
}

/** @param {Lot} lot */
export function canClose(lot) {
  return !lot.closed && (lot.units_needed === 0 || lot.decision === "rejected");
}
