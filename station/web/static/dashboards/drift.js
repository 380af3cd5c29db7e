/** Measurements from lot to lot: all of a module's in brief, and one in full. */

import { path } from "../shell/api.js";
import { h } from "../shell/dom.js";
import { formatNumber, t } from "../shell/i18n.js";
import { figure, status, table } from "../shell/ui.js";
import { controlChart } from "./control_chart.js";
import {
  backToSupplier,
  csvButton,
  empty,
  filterBar,
  footnote,
  heading,
  panel,
  tabs,
} from "./parts.js";
import { openScope } from "./scope.js";
import * as words from "./words.js";

/** @import { Row, Scope } from "./scope.js" */

/** @param {URLSearchParams} query */
export function groupingOf(query) {
  return query.get("by") === "date-code" ? "date-code" : "lot";
}

/**
 * @param {Scope} scope
 * @param {string} by
 */
function groupingTabs(scope, by) {
  const options = ["lot", "date-code"].map((name) => ({
    text: t(`dashboards.by.${name}`),
    href: scope.here({ by: name }),
    current: name === by,
  }));
  return tabs(t("dashboards.grouping"), options);
}

/** @param {Row} summary */
function concern({ concern: kind }) {
  return kind && status("warn", t(`dashboards.concern.${kind}`));
}

/** @param {Row} summary */
function limits({ min, max, unit }) {
  if (min === null && max === null) return t("dashboards.noLimits");
  if (min !== null && max !== null) return `${formatNumber(min)} – ${words.reading(max, unit)}`;
  return min === null ? `≤ ${words.reading(max, unit)}` : `≥ ${words.reading(min, unit)}`;
}

/**
 * @param {Row} summary
 * @param {Row[]} points
 * @returns {import("./control_chart.js").Plot}
 */
function plotOf(summary, points) {
  return {
    description: words.measurementName(summary),
    points,
    valueName: t("dashboards.mean"),
    format: (value) => formatNumber(value),
    tick: (point) => (point.lot_uid ? point.received : point.label),
    title: (point) => `${point.label} · ${t("dashboards.nUnits", { count: point.n })}`,
  };
}

/**
 * @param {Scope} scope
 * @param {Row} summary
 * @param {{module: string, by: string}} more
 */
async function briefCard(scope, summary, more) {
  const href = scope.link("/suppliers/drift", { ...more, measurement: summary.measurement });
  const drawn = summary.points.length
    ? await controlChart({ ...plotOf(summary, summary.points), brief: true }, scope.signal)
    : empty();
  // Cpk does not see lots that differ from one another.
  const wanders = summary.ppk < words.CAPABLE && summary.cpk >= words.CAPABLE;
  const ppk = wanders && words.capability(summary.ppk, "Ppk");
  return h(
    "a",
    { class: `dash-measurement ${summary.concern ? "warn concern" : ""}`, href },
    h("div", { class: "row" }, h("h3", {}, words.measurementName(summary)), concern(summary)),
    drawn,
    h(
      "div",
      { class: "row small" },
      h("span", { class: "quiet" }, limits(summary)),
      summary.cpk !== null && h("strong", {}, words.capability(summary.cpk, "Cpk"), " ", ppk),
    ),
  );
}

/**
 * @param {Scope} scope
 * @param {{module: string, by: string}} more
 */
export async function measurementsPanel(scope, more) {
  /** @type {Row[]} */
  const rows = (await scope.get("measurements", more)).rows;
  const cards = await Promise.all(rows.map((row) => briefCard(scope, row, more)));
  return panel(
    t("dashboards.measurementsOf", more),
    [groupingTabs(scope, more.by), csvButton(scope, "measurements", more)],
    rows.length ? h("div", { class: "dash-measurements" }, cards) : empty(),
    rows.length > 0 && footnote(t("dashboards.briefNote")),
  );
}

/** @param {Row} summary */
function tiles(summary) {
  const sigma = (/** @type {string} */ key, /** @type {number} */ value) =>
    t(`dashboards.${key}`, { sigma: words.reading(value, summary.unit) });
  const index = (/** @type {number | null} */ value) =>
    value === null ? words.noData() : words.capability(value);
  return h(
    "div",
    { class: "dash-tiles" },
    figure(t("dashboards.mean"), words.reading(summary.mean, summary.unit), limits(summary)),
    figure("Cpk", index(summary.cpk), sigma("sigmaWithin", summary.sigma_within)),
    figure("Ppk", index(summary.ppk), sigma("sigmaOverall", summary.sigma_overall)),
    figure(
      t("dashboards.outOfLimits"),
      formatNumber(summary.failed),
      t("dashboards.ofReadings", { count: formatNumber(summary.n) }),
    ),
  );
}

/**
 * @param {Row[]} points
 * @param {string} by
 * @param {(point: Row) => string} address
 */
function pointsTable(points, by, address) {
  const like = words.formatLike(points[0].highest);
  /** @type {(title: string, key: string) => Parameters<typeof table<Row>>[0][0]} */
  const figures = (title, key) => ({
    title: t(`dashboards.${title}`),
    cell: (row) => like(row[key]),
    look: "figures",
  });
  const name = (/** @type {Row} */ row) =>
    row.lot_uid ? h("a", { href: path`/lots/${row.lot_uid}` }, row.label) : row.label;
  return table(
    [
      { title: t(`dashboards.${by}`), cell: name, look: "nowrap" },
      { title: t("dashboards.received"), cell: (row) => row.received, look: "nowrap" },
      { ...figures("units", "n"), cell: (row) => h("a", { href: address(row) }, row.n) },
      figures("mean", "value"),
      figures("lowest", "lowest"),
      figures("highest", "highest"),
      { ...figures("outOfLimits", "failed"), cell: (row) => row.failed },
      { title: "Cpk", cell: (row) => words.capability(row.cpk), look: "figures" },
      { title: t("dashboards.signal"), cell: words.signal },
    ],
    [...points].reverse(),
  );
}

/** @param {import("../shell/router.js").Visit} visit */
export async function driftPage(visit) {
  const scope = await openScope(visit);
  const measurement = visit.query.get("measurement");
  const by = groupingOf(visit.query);
  const { summary, rows } = await scope.get("drift", { measurement, by });
  const head = [
    heading(scope, words.measurementName(summary ?? { measurement }), backToSupplier(scope)),
    filterBar(scope, ["supplier", "module"]),
  ];
  if (!summary) return [...head, empty()];
  const address = (/** @type {Row} */ { lot_uid: lot, label }) =>
    scope.link("/suppliers/units", { measurement, ...(lot ? { lot } : { date_code: label }) });
  const plot = { ...plotOf(summary, rows), address };
  const title = [t("dashboards.mean"), summary.unit].filter(Boolean).join(", ");
  const chart = panel(
    [title, " ", concern(summary)],
    [groupingTabs(scope, by), csvButton(scope, "drift", { measurement, by })],
    rows.length ? await controlChart(plot, scope.signal) : empty(),
    footnote(t("dashboards.driftNote")),
    rows.length > 0 && pointsTable(rows, by, address),
  );
  return [...head, tiles(summary), chart];
}
