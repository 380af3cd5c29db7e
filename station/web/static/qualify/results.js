/** The part of a study's page that is its kind's own. */

import { sentence, wording } from "../lots/describe.js";
import { post } from "../shell/api.js";
import { chart, token } from "../shell/chart.js";
import { ask } from "../shell/dialog.js";
import { h } from "../shell/dom.js";
import { field } from "../shell/form.js";
import { formatNumber, formatPercent, formatTime, t, tOr } from "../shell/i18n.js";
import { refresh } from "../shell/router.js";
import { may } from "../shell/session.js";
import { button, card, facts, figure, note } from "../shell/ui.js";
import { keyedTable, lotsTable, standing, studyRoute } from "./parts.js";
import { sheet } from "./sheet.js";

/** @import { Result } from "./parts.js" */

/** Keeps noise from filling a chart. */
const CHART_MARGIN = 0.1;

/** @param {Result} reading */
function readingName({ name, label, unit }) {
  return `${tOr(`measurement.${name}`, sentence(label))}${unit ? `, ${unit}` : ""}`;
}

/** @param {Result} study */
async function askForExposure(study) {
  const title = t("qualify.expose");
  const body = [
    field(t("qualify.field.hours"), {
      name: "hours",
      inputmode: "decimal",
      value: study.test.hours,
    }),
    field(t("qualify.field.ended"), { name: "ended", type: "datetime-local" }),
    field(t("qualify.col.note"), { name: "note" }),
  ];
  /* The browser's clock may be in another zone than the station's. */
  const send = (/** @type {Result} */ values) => {
    const ended = values.ended && new Date(values.ended).toISOString().replace(/\.\d+/, "");
    return post(`${studyRoute(study)}/expose`, { ...values, ended });
  };
  if (await ask({ title, body, action: title, send })) refresh();
}

/** @param {Result} study */
function reliability(study) {
  const { test, exposure, stage } = study;
  const retested = study.runs.some((/** @type {Result} */ run) => run.stage === "retest");
  const exposes = may("operator") && stage !== "baseline" && !retested;
  const expose = button(
    t("qualify.expose"),
    () => askForExposure(study),
    exposure ? "" : "primary",
  );
  const conditions = facts([
    [t("qualify.field.hours"), exposure?.hours ?? test.hours],
    [t("qualify.recovery"), test.recovery_hours],
    [t("qualify.ended"), exposure && formatTime(exposure.ended)],
    [t("qualify.col.note"), exposure?.note],
  ]);
  const units = keyedTable(study.units, [
    "serial",
    "#idd_before_ma",
    "#idd_after_ma",
    "#contrast_before",
    "#contrast_after",
    "!verdict",
    "reason",
  ]);
  return [
    card(
      wording(test.title),
      h("p", {}, test.condition),
      conditions,
      stage === "recovery" &&
        note("info", t("qualify.recovering", { time: formatTime(study.retest_from) })),
      exposes && h("div", { class: "row" }, expose),
    ),
    card(t("qualify.results"), units),
  ];
}

/**
 * @param {Result} study
 * @param {AbortSignal} signal
 */
async function soak({ samples, hours, hours_done, restarts }, signal) {
  const charts = ["idd_ma", "led_ma", "luminance_pct"].map(async (key) => {
    const title = t(`qualify.soak.${key}`);
    const data = samples.map((/** @type {Result} */ sample) => ({
      x: sample.hours,
      y: sample[key],
    }));
    const x = {
      type: "linear",
      min: 0,
      max: hours,
      title: { display: true, text: t("qualify.field.hours") },
    };
    const first = data[0]?.y;
    const y = {
      suggestedMin: first * (1 - CHART_MARGIN),
      suggestedMax: first * (1 + CHART_MARGIN),
    };
    const config = {
      type: "line",
      data: { datasets: [{ data, borderColor: token("series-1"), pointRadius: 0 }] },
      options: { plugins: { legend: { display: false } }, scales: { x, y } },
    };
    return card(title, await chart(title, config, signal));
  });
  const figures = [
    figure(t("qualify.field.hours"), `${formatNumber(hours_done)} / ${hours}`),
    figure(t("qualify.restarts"), restarts),
  ];
  const drawn = await Promise.all(charts);
  return [
    h("div", { class: "columns narrow" }, figures),
    samples.length > 0 && h("div", { class: "columns qualify-charts" }, drawn),
  ];
}

/** @param {Result} study */
function gauge({ readings }) {
  const list = keyedTable(readings, [
    ["reading", readingName],
    "#ev",
    "#av",
    "#grr",
    "#grr_percent_tolerance",
    "#grr_percent_tv",
    "#ndc",
    "!rating",
  ]);
  return readings.length > 0 && card(t("qualify.results"), list);
}

/** @param {Result} study */
function attribute({ agreement, units }) {
  const rates = ["effectiveness", "miss_rate", "false_alarm_rate"];
  const figures = agreement && [
    figure("Kappa", formatNumber(agreement.cohen_kappa, 2), standing(agreement.rating)),
    ...rates.map((key) => figure(t(`qualify.${key}`), formatPercent(agreement[key]))),
  ];
  return [
    agreement && h("div", { class: "columns narrow" }, figures),
    card(t("qualify.results"), keyedTable(units, ["serial", "!reference", "#passes", "#fails"])),
  ];
}

/** @param {Result} study */
function shiftCheck({ readings, lots }) {
  const list = keyedTable(readings, [
    ["reading", readingName],
    "#baseline",
    "#value",
    "#drift_pct",
    "#allowed_pct",
    "!verdict",
  ]);
  return [
    readings.length > 0 && card(t("qualify.stage.known-good"), list),
    lots.length > 0 && card(t("qualify.lotsSince"), lotsTable(lots)),
  ];
}

/** @type {Record<string, (study: Result, signal: AbortSignal) => any>} */
export const RESULTS = {
  "first-article": sheet,
  reliability,
  soak,
  gauge,
  attribute,
  "shift-check": shiftCheck,
};
