/** One study: where it stands, its next run, its results and its runs. */

import { sentence, wording } from "../lots/describe.js";
import { apiUrl, get, post } from "../shell/api.js";
import { h } from "../shell/dom.js";
import { choice, field, form, submitButton } from "../shell/form.js";
import { formatTime, t } from "../shell/i18n.js";
import { navigate, refresh } from "../shell/router.js";
import { may, session } from "../shell/session.js";
import { button, card, errorNote, facts, linkButton, pageHeading } from "../shell/ui.js";
import { keyedTable, marks, studyRoute, tabs, unitLink } from "./parts.js";
import { RESULTS } from "./results.js";

/** @import { Result } from "./parts.js" */

const SOAK_REFRESH_MS = 3000;

/** @param {Result} slot */
function slotName({ stage, appraiser, trial }) {
  const names = [
    stage && t(`qualify.stage.${stage}`),
    appraiser,
    trial && t("qualify.trial", { trial }),
  ];
  return names.filter(Boolean).join(", ");
}

/**
 * @param {Result} study
 * @param {object} body
 * @param {unknown} faults as typed
 */
function start(study, body, faults) {
  const list = String(faults ?? "")
    .split(/\s+/)
    .filter(Boolean);
  return post(`${studyRoute(study)}/test`, { ...body, faults: list });
}

function faultField() {
  return session.jig === "virtual" && field(t("qualify.faults"), { name: "faults" });
}

/** @param {Result} study */
function nextCard(study) {
  /** Each unit's and appraiser's first, since their runs go in order. @type {Result[]} */
  const slots = study.pending.filter(
    (/** @type {Result} */ slot, /** @type {number} */ index, /** @type {Result[]} */ all) =>
      index === all.findIndex((s) => s.serial === slot.serial && s.appraiser === slot.appraiser),
  );
  if (!slots.length) return null;
  /** @type {[string, string][]} */
  const options = slots.map((slot, index) => [
    String(index),
    [slot.serial, slotName(slot)].filter(Boolean).join(" · "),
  ]);
  const send = async (/** @type {Result} */ { slot, faults }) => {
    await start(study, slots[slot], faults);
    navigate("/console");
  };
  const which = choice(t("qualify.seat"), { name: "slot" }, options);
  const controls = h(
    "div",
    { class: "qualify-bar" },
    which,
    faultField(),
    submitButton(t("qualify.test")),
  );
  return card(t("qualify.next", { count: study.pending.length }), form(send, controls));
}

/**
 * @param {Result} study
 * @param {Result} state the console's, from before the study was read
 * @param {AbortSignal} signal
 */
function soakCard(study, state, signal) {
  const ours = state.soak === study.uid;
  if (ours && state.activity === "soak") {
    const timer = setTimeout(refresh, SOAK_REFRESH_MS);
    signal.addEventListener("abort", () => clearTimeout(timer));
    const pause = button(t("qualify.pause"), () => post("/console/abort").then(refresh), "bad");
    return card(t("console.inUse.soak"), h("div", { class: "row" }, pause));
  }
  if (study.ended) return null;
  const send = (/** @type {Result} */ { faults }) => start(study, {}, faults).then(refresh);
  const go = submitButton(t(study.samples.length ? "qualify.resume" : "qualify.begin"));
  return card(
    null,
    ours && !state.test && state.failure && errorNote(state.failure),
    form(send, h("div", { class: "qualify-bar" }, faultField(), go)),
  );
}

/** @param {Result[]} runs */
function runsCard(runs) {
  const remark = (/** @type {Result} */ run) => [
    !run.used && h("strong", {}, t(run.void ? "qualify.voided" : "qualify.unused"), " "),
    sentence(wording(run.reason ?? "")),
  ];
  const list = keyedTable(runs, [
    ["serial", unitLink],
    ["run", slotName],
    ["tested_at", ({ tested_at }) => formatTime(tested_at)],
    "!verdict",
    ["reason", remark],
  ]);
  return runs.length > 0 && card(t("qualify.runs"), list);
}

/** @param {import("../shell/router.js").Visit} visit */
export async function studyPage({ params: { kind, id }, signal }) {
  const state = kind === "soak" && (await get("/console", {}, signal));
  const study = await get(studyRoute({ kind, uid: id }), {}, signal);
  const report = linkButton(t("qualify.pdf"), apiUrl(`${studyRoute(study)}/report`));
  const runs = may("operator") && session.jig !== "none";
  const details = facts([
    [t("qualify.col.module"), study.module],
    [t("qualify.col.supplier"), study.supplier],
    [t("qualify.col.units"), study.serials.join(", ")],
    [t("qualify.col.opened_at"), formatTime(study.opened_at)],
    [t("qualify.col.opened_by"), study.opened_by],
  ]);
  return [
    tabs(kind),
    pageHeading(`${t(`qualify.${kind}`)} ${study.id}`, marks(study), report),
    card(null, h("p", { lang: "en" }, `${sentence(study.summary)}.`), details),
    runs && (state ? soakCard(study, state, signal) : nextCard(study)),
    await RESULTS[kind](study, signal),
    runsCard(study.runs),
  ];
}
