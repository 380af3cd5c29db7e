/** The console's state, which the server keeps, and the camera's picture. */

import { apiUrl, get } from "../shell/api.js";
import { h } from "../shell/dom.js";
import { t } from "../shell/i18n.js";

/** @import { Finding, Lot, TestRecord } from "../lots/types.js" */

/** @typedef {{lot: string?, module: string, numbering: boolean, operator: string}} Choice */
/** @typedef {{serial: string, module: string, lot: string?, first_verdict: string?}} Test */
/** @typedef {{name: string, label: string, state: string, summary: string?}} Step */
/** @typedef {{item: string, title: string, criterion: string, sized_kinds: string[]}} Line */
/** @typedef {{health: string, topic: string, message: string}} Diagnosis */
/** @typedef {Lot & {next_position: number?, next_serial: string, owed: string[]}} ChosenLot */

/**
 * @typedef {object} Question
 * @property {number} id
 * @property {"checklist" | "reseat" | "wipe" | "repeat"} kind
 * @property {string} why the next four are a checklist's or a repeat's alone
 * @property {string} verdict
 * @property {Line[]} lines
 * @property {string[]} handed_over
 * @property {Finding[]} findings
 */

/**
 * @typedef {object} State
 * @property {number} version
 * @property {"idle" | "test" | "camera" | "doctor" | "soak"} activity
 * @property {Choice?} choice
 * @property {Test?} test
 * @property {(Step | null)[]?} steps
 * @property {Question?} question
 * @property {TestRecord?} result
 * @property {string?} failure
 * @property {{id: number, pattern: string}?} frame
 * @property {{sharpness: number, level: number}?} focus
 * @property {{health: string, findings: Diagnosis[]}?} doctor
 * @property {number} presses
 */

const RETRY_MS = 1000;

/**
 * Calls `show` with the state now and at every change, until the page is left. Gives a banner
 * that shows while the station does not answer.
 * @param {(state: State) => unknown} show
 * @param {AbortSignal} signal
 */
export async function follow(show, signal) {
  const lost = h("div", { class: "banner bad", role: "alert", hidden: true });
  /** @type {number | undefined} */
  let after;
  const next = async () => {
    const state = await get("/console", { after }, signal);
    await show(state);
    after = state.version;
    lost.hidden = true;
  };
  const goOn = async () => {
    while (!signal.aborted) {
      await next().catch((error) => {
        after = undefined;
        lost.textContent = t("console.lost", { why: error.message });
        lost.hidden = false;
        return new Promise((resume) => setTimeout(resume, RETRY_MS));
      });
    }
  };
  await next();
  goOn();
  return lost;
}

/** Fetches one frame at a time, so that a slow screen skips frames and never lags. */
export function cameraView() {
  const image = h("img", { alt: t("console.camera"), hidden: true });
  const element = h("figure", { class: "camera" }, h("figcaption", {}, t("console.camera")), image);
  let [wanted, requested, loading] = [0, 0, false];
  const load = () => {
    if (loading || !wanted || wanted === requested) return;
    [requested, loading] = [wanted, true];
    image.src = apiUrl("/console/frame", { id: wanted });
  };
  const settle = (/** @type {Event} */ { type }) => {
    image.hidden = !wanted || type === "error";
    loading = false;
    load();
  };
  image.addEventListener("load", settle);
  image.addEventListener("error", settle);
  const show = (/** @type {State["frame"]} */ frame) => {
    wanted = frame?.id ?? 0;
    image.hidden ||= !frame;
    load();
  };
  return { element, show };
}
