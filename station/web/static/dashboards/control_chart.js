/** A control chart, whose points lead to what they were made of. */

import { chart, token } from "../shell/chart.js";
import { formatNumber, t } from "../shell/i18n.js";
import { navigate } from "../shell/router.js";

/** @import { Row } from "./scope.js" */

const MOST_POINTS = 250;
const CROWDED_POINTS = 80;
const LONE_LEVEL_RADIUS = 40; // one point makes no line, so its limits are drawn as dashes

/**
 * @typedef {object} Plot
 * @property {string} description
 * @property {Row[]} points oldest first, each with value, centre, lower, upper and signal
 * @property {string} valueName
 * @property {(value: number) => string} format
 * @property {(point: Row) => string} tick
 * @property {(point: Row) => string} title
 * @property {(point: Row) => string} [address]
 * @property {{min: number, suggestedMax: number}} [range] of the values' axis
 * @property {boolean} [brief] without a legend or a tooltip
 */

/**
 * @param {string} label
 * @param {(number | null)[]} data
 * @param {string} color
 * @param {number[]} borderDash
 */
function level(label, data, color, borderDash) {
  const line = { borderColor: token(color), borderWidth: 1.25, borderDash, stepped: "middle" };
  const radius = data.length === 1 ? LONE_LEVEL_RADIUS : 0;
  const dash = { pointRadius: radius, pointHoverRadius: radius, pointStyle: "line" };
  return { label, data, ...line, ...dash };
}

/**
 * @param {Plot} plot
 * @param {Row[]} points
 */
function datasets({ valueName, brief }, points) {
  const of = (/** @type {string} */ key) => points.map((point) => point[key] ?? null);
  const radius = brief || points.length > CROWDED_POINTS ? 1.5 : 3;
  const marks = {
    label: t("dashboards.signal"),
    data: points.map((point) => (point.signal ? point.value : null)),
    showLine: false,
    pointStyle: "rectRot",
    pointRadius: radius + 3.5,
    backgroundColor: token("bad"),
    borderColor: token("paper"),
  };
  const isOutside = (/** @type {Row} */ { value, lower, upper }) =>
    upper !== null && (value > upper || value < lower);
  const doubts = {
    ...marks,
    label: t("dashboards.unconfirmed"),
    data: points.map((point) => (isOutside(point) && !point.signal ? point.value : null)),
    backgroundColor: token("paper"),
    borderColor: token("bad"),
    borderWidth: 1.5,
  };
  const colors = { borderColor: token("series-1"), backgroundColor: token("series-1") };
  return [
    marks,
    doubts,
    { label: valueName, data: of("value"), ...colors, borderWidth: 1.75, pointRadius: radius },
    level(t("dashboards.centre"), of("centre"), "series-5", []),
    level(t("dashboards.controlLimits"), of("upper"), "series-2", [5, 4]),
    level(t("dashboards.controlLimits"), of("lower"), "series-2", [5, 4]),
    level(t("dashboards.specLimits"), of("max"), "bad", []),
    level(t("dashboards.specLimits"), of("min"), "bad", []),
  ]
    .filter(({ data }) => data.some((value) => value !== null))
    .map((set) => ({ ...set, clip: false }));
}

/**
 * @param {Plot} plot
 * @param {Row[]} points
 * @param {{label: string}[]} sets
 */
function plugins({ brief, format, title, valueName }, points, sets) {
  const isFirstOfName = (/** @type {Row} */ item) =>
    sets.findIndex(({ label }) => label === item.text) === item.datasetIndex;
  const pointOf = (/** @type {Row[]} */ [item]) => points[item.dataIndex];
  return {
    legend: {
      display: !brief,
      align: "end",
      onClick: null,
      labels: { usePointStyle: true, boxWidth: 8, boxHeight: 7, filter: isFirstOfName },
    },
    tooltip: {
      enabled: !brief,
      displayColors: false,
      filter: (/** @type {Row} */ item) => item.dataset.label === valueName,
      callbacks: {
        title: (/** @type {Row[]} */ items) => title(pointOf(items)),
        label: (/** @type {Row} */ item) => `${valueName}: ${format(item.raw)}`,
        footer: (/** @type {Row[]} */ items) =>
          pointOf(items).signal ? t(`dashboards.rule.${pointOf(items).signal}`) : "",
      },
    },
  };
}

/**
 * @param {Plot} plot
 * @param {AbortSignal} signal
 */
export async function controlChart(plot, signal) {
  const { address, brief } = plot;
  const points = plot.points.slice(-MOST_POINTS);
  const sets = datasets(plot, points);
  const size = parseFloat(getComputedStyle(document.body).fontSize) * 0.75;
  const cut = points.length < plot.points.length;
  const options = {
    interaction: { mode: "index", intersect: false },
    layout: { autoPadding: false, padding: 6 },
    onClick: (/** @type {unknown} */ _, /** @type {Row[]} */ [hit]) =>
      // Not at once: leaving the page destroys the chart, which is still handling the click.
      hit && address && setTimeout(() => navigate(address(points[hit.index]))),
    plugins: plugins(plot, points, sets),
    scales: {
      x: {
        display: !brief,
        offset: true,
        grid: { display: false },
        ticks: { maxRotation: 0, autoSkipPadding: 24, font: { size } },
        title: { display: cut, text: t("dashboards.newest", { count: formatNumber(MOST_POINTS) }) },
      },
      y: {
        ...plot.range,
        ticks: { callback: plot.format, maxTicksLimit: brief ? 4 : 7, font: { size } },
      },
    },
  };
  const data = { labels: points.map(plot.tick), datasets: sets };
  const holder = await chart(plot.description, { type: "line", data, options }, signal);
  holder.classList.add(brief ? "dash-brief" : "dash-chart");
  return holder;
}
