/** What fills the console's screen: waiting, the steps, a prompt, or the verdict. */

import {
  blameNote,
  canClose,
  decisionsNote,
  reasonOf,
  roomNote,
  sentence,
  wording,
} from "../lots/describe.js";
import { backToStudy } from "../qualify/advisories.js";
import { fill, h } from "../shell/dom.js";
import { formatNumber, t, tOr } from "../shell/i18n.js";
import { shape, toneOf } from "../shell/ui.js";
import { cameraView } from "./live.js";

/** @import { Child } from "../shell/dom.js" */
/** @import { Tone } from "../shell/ui.js" */
/** @import { ChosenLot, Question, State, Step } from "./live.js" */

const OWED_SHOWN = 3;

/** @type {Record<string, Tone>} */
const STEP_TONES = { ok: "good", failed: "bad", not_done: "warn", error: "muted" };

/**
 * @param {Tone | null} tone
 * @param {string} title
 * @param {...Child} lines
 */
export function message(tone, title, ...lines) {
  const paragraphs = lines.map((line) => line && h("p", {}, line));
  const heading = h("h1", {}, title);
  return h(
    "div",
    { class: `message ${tone ?? "plain"}` },
    tone && shape(tone),
    heading,
    paragraphs,
  );
}

/** @param {ChosenLot | null} lot */
function owedAdvice(lot) {
  const serials = lot?.owed.slice(0, OWED_SHOWN).join(", ");
  return serials && t("console.owed", { serials });
}

/** @param {ChosenLot | null} lot */
function lotAdvice(lot) {
  if (!lot || !canClose(lot)) return null;
  return t(lot.decision === "rejected" ? "console.lotRejected" : "console.lotComplete");
}

/**
 * @param {ChosenLot | null} lot
 * @param {boolean} numbering
 */
export function readyStage(lot, numbering) {
  const advice = lotAdvice(lot);
  if (lot && advice) {
    const tone = lot.doubt ? "warn" : "good";
    return message(lot.decision === "rejected" ? "bad" : tone, advice, decisionsNote(lot));
  }
  const room = roomNote(lot);
  const position = formatNumber(lot?.next_position);
  const draw = lot?.next_position && t("console.draw", { position, size: formatNumber(lot.size) });
  return message(
    null,
    t(numbering ? "console.readyNumbered" : "console.ready"),
    owedAdvice(lot) || draw,
    room && h("small", {}, room),
  );
}

/**
 * @param {Question} question
 * @param {string} serial
 */
export function promptStage({ kind, why, verdict }, serial) {
  const title = t(`console.${kind}`, { serial });
  if (kind !== "repeat") {
    return message("warn", title, t("console.powerOff"), h("small", {}, sentence(wording(why))));
  }
  return message("warn", title, t("console.repeat.why", { verdict: t(`outcome.${verdict}`) }));
}

/** @param {Step} step */
function stepLine(step) {
  const tone = STEP_TONES[step.state];
  const summary = step.summary ? wording(step.summary) : t(`console.step.${step.state}`);
  return h(
    "li",
    { class: step.state },
    tone ? shape(tone) : h("span", { class: "mark" }),
    h("span", {}, tOr(`step.${step.name}`, step.label)),
    h("span", { class: "summary" }, summary),
  );
}

/** Lasts from test to test, and so knows from the last unit what the steps ahead are called. */
export function runningStage() {
  const steps = h("ol", { class: "steps" });
  const camera = cameraView();
  /** @type {Pick<Step, "name" | "label">[]} */
  let known = [];
  const show = (/** @type {State} */ state) => {
    if (state.steps?.length && state.steps.length !== known.length) known = [];
    const now = state.steps?.map((step, index) => {
      known[index] = step ?? known[index] ?? { name: "", label: "" };
      return step ?? { ...known[index], state: "pending", summary: null };
    });
    fill(steps, now?.map(stepLine));
    camera.show(state.frame);
  };
  return { element: h("div", { class: "test-view" }, steps, camera.element), show };
}

/**
 * @param {import("../lots/types.js").TestRecord} record
 * @param {State["test"]} test
 * @param {ChosenLot | null} lot
 */
export function verdictStage(record, test, lot) {
  const { verdict, picture } = record;
  const tone = toneOf(verdict);
  const first = test?.first_verdict;
  const remarks = [
    first && t("console.retested", { verdict: t(`outcome.${first}`) }),
    verdict === "pass" || verdict === "fail" ? owedAdvice(lot) : t("console.notCounted"),
    verdict === "fail" && record.error && sentence(record.error),
    lotAdvice(lot),
    (lot && decisionsNote(lot)) || blameNote(record),
  ];
  const words = h(
    "div",
    { role: "alert" },
    h("h1", {}, shape(tone), t(`outcome.${verdict}`)),
    h(
      "p",
      { class: "serial" },
      record.serial,
      " ",
      record.class && h("span", {}, t(`class.${record.class}`)),
    ),
    verdict !== "pass" && h("p", { class: "reason" }, reasonOf(record)),
    remarks.map((remark) => remark && h("p", { class: "remark" }, remark)),
    backToStudy(record),
  );
  const image = picture && h("img", { src: picture, alt: t("lots.picture") });
  return h("div", { class: `verdict ${verdict} ${tone}` }, words, image);
}
