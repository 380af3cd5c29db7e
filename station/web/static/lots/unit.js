/** One serial: every attempt at it, with its evidence. */

import { get, path } from "../shell/api.js";
import { h } from "../shell/dom.js";
import { formatNumber, formatTime, t } from "../shell/i18n.js";
import * as ui from "../shell/ui.js";
import { decisionButton, remarkNote } from "./actions.js";
import * as describe from "./describe.js";

/** @import { Attempt, Finding, Measurement } from "./types.js" */

/** @param {Finding | Measurement} judged */
function basisOf(judged) {
  const excused = judged.class && judged.binds_supplier === false;
  return [
    judged.basis && t(`lots.basis.${judged.basis}`),
    excused && h("div", { class: "quiet small" }, t("lots.notBindingShort")),
  ];
}

/** @param {Finding[]} findings numbered as on the picture */
function findingsTable(findings) {
  const place = (/** @type {Finding} */ { x_mm, y_mm }) =>
    x_mm !== undefined && `${formatNumber(x_mm, 1)}, ${formatNumber(y_mm, 1)}`;
  const what = (/** @type {Finding} */ { kind, reason }) => [
    t(`kind.${kind}`),
    h("div", { class: "quiet small" }, describe.sentence(reason ?? "")),
  ];
  const judged = (/** @type {Finding} */ finding) => {
    if (finding.class) return ui.status("bad", t(`class.${finding.class}`));
    if (finding.doubt) return ui.status("warn", t("lots.notCounted"));
    return ui.status("good", t("lots.allowed"));
  };
  return ui.table(
    [
      { title: "#", cell: (finding) => findings.indexOf(finding) + 1 },
      { title: t("lots.finding"), cell: what },
      { title: t("lots.item"), cell: (finding) => finding.item },
      { title: t("lots.findingSize"), look: "figures", cell: describe.findingSize },
      { title: t("lots.findingPlace"), look: "figures", cell: place },
      { title: t("lots.basis"), cell: (finding) => finding.item && basisOf(finding) },
      { title: t("lots.result"), cell: judged },
    ],
    findings,
  );
}

/** @param {Measurement[]} measurements */
function measurementsTable(measurements) {
  const judged = (/** @type {Measurement} */ reading) =>
    describe.measurementLimits(reading) && ui.outcome(reading.verdict);
  return ui.table(
    [
      { title: t("lots.measurement"), cell: describe.measurementName },
      { title: t("lots.value"), look: "figures", cell: describe.measurementValue },
      { title: t("lots.limits"), look: "figures", cell: describe.measurementLimits },
      {
        title: t("lots.basis"),
        cell: (reading) => describe.measurementLimits(reading) && basisOf(reading),
      },
      { title: t("lots.result"), cell: judged },
    ],
    measurements,
  );
}

/** @param {Attempt} attempt */
function itemsLeft({ items }) {
  const left = items.filter(({ status }) => status === "not_done" || status === "waived");
  const table = ui.table(
    [
      { title: t("lots.item"), cell: (line) => `${line.item} ${describe.wording(line.title)}` },
      { title: t("lots.result"), look: "nowrap", cell: (line) => t(`lots.item.${line.status}`) },
      { title: t("lots.reason"), cell: (line) => describe.sentence(line.reason ?? "") },
    ],
    left,
  );
  const summary = h("summary", {}, t("lots.itemsLeft", { count: left.length }));
  return left.length > 0 && h("details", {}, summary, table);
}

/** @param {Attempt} attempt */
function firstTry({ first_try: first }) {
  if (!first) return null;
  const failed = first.measurements.filter(({ verdict }) => verdict === "fail");
  const title = t(`lots.firstTry.${first.followed_by ?? "retry"}`);
  return h(
    "details",
    { class: "first-try", open: true },
    h("summary", {}, title, " ", ui.outcome(first.verdict)),
    h("p", {}, describe.reasonOf(first)),
    first.findings.length > 0 && findingsTable(first.findings),
    failed.length > 0 && measurementsTable(failed),
  );
}

/** @param {Attempt} attempt */
function details(attempt) {
  const lot = attempt.lot_uid && h("a", { href: path`/lots/${attempt.lot_uid}` }, attempt.lot);
  return ui.facts([
    [t("lots.module"), attempt.module],
    [t("lots.lot"), lot],
    [t("lots.supplier"), attempt.supplier],
    [t("lots.operator"), attempt.operator],
    [t("lots.station"), attempt.station],
  ]);
}

/** @param {Attempt} attempt */
function evidence(attempt) {
  const route = path`/attempts/${attempt.uid}`;
  const { picture, findings, measurements } = attempt;
  const image = picture && h("img", { src: picture, alt: t("lots.picture"), loading: "lazy" });
  const blame = describe.blameNote(attempt);
  const decisions = !attempt.void && [
    decisionButton("void", `${route}/void`),
    attempt.verdict === "fail" && !attempt.waiver && decisionButton("waive", `${route}/waive`),
  ];
  return [
    attempt.verdict !== "pass" && ui.note(ui.toneOf(attempt.verdict), describe.reasonOf(attempt)),
    blame && h("p", { class: "quiet" }, blame),
    attempt.after_closing && ui.note("warn", t("lots.afterClosing")),
    remarkNote(t("lots.voided"), attempt.void),
    remarkNote(t("lots.waived"), attempt.waiver),
    image && h("a", { href: picture, class: "attempt-picture" }, image),
    details(attempt),
    findings.length > 0 && findingsTable(findings),
    measurements.length > 0 && measurementsTable(measurements),
    firstTry(attempt),
    itemsLeft(attempt),
    h("div", { class: "row end" }, decisions),
  ];
}

/**
 * @param {Attempt} attempt
 * @param {boolean} open
 */
function attemptCard(attempt, open) {
  const tag = (/** @type {string} */ key) => h("span", { class: "quiet" }, "· ", t(key));
  const summary = h(
    "summary",
    {},
    h("strong", {}, t("lots.attempt", { number: attempt.attempt })),
    ui.outcome(attempt.verdict),
    attempt.virtual && ui.outcome("virtual"),
    h("span", { class: "quiet" }, formatTime(attempt.tested_at)),
    tag(attempt.counts ? "lots.counts" : "lots.countsNot"),
    attempt.purpose !== "inspection" && tag(`lots.purpose.${attempt.purpose}`),
    attempt.imported && tag("lots.imported"),
  );
  const body = h("div", { class: "stack" }, evidence(attempt));
  return h("details", { class: "card attempt", open }, summary, body);
}

/** @param {import("../shell/router.js").Visit} visit */
export async function unitPage({ params, query, signal }) {
  /** @type {{attempts: Attempt[]}} */
  const { attempts } = await get(path`/units/${params.serial}`, {}, signal);
  const latestFirst = attempts.reverse();
  const inLot = latestFirst.filter(({ lot_uid }) => lot_uid && lot_uid === query.get("lot"));
  const shown =
    latestFirst.find(({ uid }) => uid === query.get("attempt")) ??
    inLot.find(({ counts }) => counts) ??
    inLot[0] ??
    latestFirst[0];
  return [
    ui.pageHeading(t("lots.unit", { serial: params.serial })),
    latestFirst.map((attempt) => attemptCard(attempt, attempt === shown)),
  ];
}
