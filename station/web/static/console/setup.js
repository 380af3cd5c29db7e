/** Setting the station up: the live camera with its focus, and the doctor's findings. */

import { sentence } from "../lots/describe.js";
import { post } from "../shell/api.js";
import { fill, h } from "../shell/dom.js";
import { formatNumber, formatPercent, t } from "../shell/i18n.js";
import { session } from "../shell/session.js";
import { button, card, errorNote, note, pageHeading, status } from "../shell/ui.js";
import { noJigPage } from "./console.js";
import { cameraView, follow } from "./live.js";
import { moduleChoice } from "./picker.js";

/** @import { State } from "./live.js" */

/** @type {Record<string, import("../shell/ui.js").Tone>} */
const HEALTH_TONES = { problem: "bad", warning: "warn", ok: "good" };

/** Sharpness means something only beside the best that the lens has given. */
function focusGauges() {
  const element = h("div", { class: "gauges" });
  let best = 0;
  const gauge = (/** @type {string[]} */ [label, text], /** @type {number} */ value) =>
    h(
      "label",
      {},
      h("span", { class: "quiet small" }, label),
      h("strong", {}, text),
      h("progress", { value }),
    );
  const show = (/** @type {State["focus"]} */ focus) => {
    best = focus ? Math.max(best, focus.sharpness) : 0;
    const label = t("setup.focus", { best: formatNumber(best || null, 1) });
    fill(
      element,
      gauge([label, formatNumber(focus?.sharpness, 1)], best && (focus?.sharpness ?? 0) / best),
      gauge([t("setup.level"), formatPercent(focus?.level, 0)], focus?.level ?? 0),
    );
  };
  return { element, show };
}

/** @param {State} state */
function diagnoses({ activity, doctor }) {
  if (!doctor) {
    return h(
      "p",
      { class: "empty" },
      t(activity === "doctor" ? "setup.examining" : "setup.unexamined"),
    );
  }
  const worstFirst = Object.keys(HEALTH_TONES).flatMap((wanted) =>
    doctor.findings.filter(({ health }) => health === wanted),
  );
  const items = worstFirst.map(({ health, topic, message }) =>
    h(
      "li",
      {},
      status(HEALTH_TONES[health], t(`setup.health.${health}`)),
      h("div", {}, h("strong", {}, topic), h("div", { class: "quiet" }, sentence(message))),
    ),
  );
  const overall = note(HEALTH_TONES[doctor.health], t(`setup.overall.${doctor.health}`));
  return [overall, h("ul", { class: "diagnoses small" }, items)];
}

/** @param {import("../shell/router.js").Visit} visit */
export async function setupPage({ signal }) {
  if (session.jig === "none") return noJigPage();
  const [camera, gauges] = [cameraView(), focusGauges()];
  const [failure, findings] = [h("div", { class: "failure" }), h("div", { class: "stack tight" })];
  const module = await moduleChoice();
  const select = /** @type {HTMLSelectElement} */ (module.querySelector("select"));
  let watching = false;

  const send = (/** @type {string} */ route) =>
    post(route, { module: select.value }).catch((error) => fill(failure, errorNote(error)));
  const start = (/** @type {string} */ route) => select.reportValidity() && send(route);
  const watch = button("", () => (watching ? send("/console/abort") : start("/console/camera")));
  const examine = button(t("setup.examine"), () => start("/console/doctor"));
  const show = (/** @type {State} */ state) => {
    watching = state.activity === "camera";
    select.value ||= state.choice?.module ?? "";
    watch.textContent = t(watching ? "setup.stop" : "setup.watch");
    watch.disabled = !watching && state.activity !== "idle";
    examine.disabled = select.disabled = state.activity !== "idle";
    camera.show(watching ? state.frame : null);
    gauges.show(watching ? state.focus : null);
    fill(failure, !state.test && state.failure && errorNote(state.failure));
    fill(findings, diagnoses(state));
  };
  const lost = await follow(show, signal);
  signal.addEventListener("abort", () => watching && send("/console/abort"));
  const why = h("p", { class: "quiet small setup-why" }, t("setup.why"));
  return [
    lost,
    h("div", { class: "setup-head" }, pageHeading(t("setup.title")), why, module),
    failure,
    h(
      "div",
      { class: "columns setup" },
      card(
        null,
        h("div", { class: "heading" }, h("h2", {}, t("console.camera")), watch),
        gauges.element,
        camera.element,
      ),
      card(null, h("div", { class: "heading" }, h("h2", {}, t("setup.doctor")), examine), findings),
    ),
  ];
}
