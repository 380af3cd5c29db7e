/** One supplier: its standing, its lots, its defects and its measurements. */

import { path } from "../shell/api.js";
import { h } from "../shell/dom.js";
import { formatNumber, formatPercent, t } from "../shell/i18n.js";
import { button, figure, linkButton, outcome, table } from "../shell/ui.js";
import { alertList } from "./attention.js";
import { controlChart } from "./control_chart.js";
import { mapPanel, paretoPanel } from "./defects.js";
import { groupingOf, measurementsPanel } from "./drift.js";
import { gradeFormula } from "./ranking.js";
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

const LEAST_SHARE_SHOWN = 0.05;

/**
 * @param {Scope} scope
 * @param {Row} supplier
 */
function tiles(scope, supplier) {
  const link = (/** @type {string} */ href, /** @type {Node} */ tile) =>
    h("a", { class: "dash-plain", href }, tile);
  const units = t("dashboards.nUnits", { count: formatNumber(supplier.units) });
  const dppm = supplier.dppm === null ? words.noData() : formatNumber(supplier.dppm, 0);
  const acceptance = words.percent(supplier.lot_acceptance);
  return h(
    "div",
    { class: "dash-tiles" },
    figure(t("dashboards.grade"), words.grade(supplier), supplier.trend && words.trend(supplier)),
    link(
      scope.link("/suppliers/lots"),
      figure(t("dashboards.lotAcceptance"), acceptance, words.lotsAccepted(supplier)),
    ),
    link(
      scope.link("/suppliers/units"),
      figure(t("dashboards.yield"), words.percent(supplier.first_pass_yield), units),
    ),
    link(
      scope.link("/suppliers/units", { show: "failed" }),
      figure(t("dashboards.dppmWithInterval"), dppm, words.dppmInterval(supplier)),
    ),
    figure(t("dashboards.severity"), words.severity(supplier)),
  );
}

/** @param {Row} lot */
function decisionOf({ decision, supplier_decision }) {
  const ours = `${t(`outcome.${decision}`)} ${t("lots.ownLimits")}`;
  return [
    outcome(supplier_decision),
    decision !== supplier_decision && h("div", { class: "quiet small" }, ours),
  ];
}

/**
 * @param {Scope} scope
 * @param {Row[]} lots
 */
function lotsTable(scope, lots) {
  const units = (/** @type {Row} */ lot, /** @type {string} */ show, /** @type {number} */ n) =>
    n && h("a", { href: scope.link("/suppliers/units", { lot: lot.lot_uid, show }) }, n);
  return table(
    [
      { title: t("dashboards.lot"), cell: words.lotLink, look: "nowrap" },
      { title: t("dashboards.module"), cell: (lot) => lot.module, look: "nowrap" },
      { title: t("dashboards.received"), cell: (lot) => lot.received, look: "nowrap" },
      { title: t("dashboards.decision"), cell: decisionOf },
      {
        title: t("dashboards.units"),
        cell: (lot) => units(lot, "all", lot.units),
        look: "figures",
      },
      {
        title: t("dashboards.defective"),
        cell: (lot) => units(lot, "failed", lot.defectives),
        look: "figures",
      },
      { title: t("dashboards.signal"), cell: words.signal },
    ],
    [...lots].reverse(),
  );
}

/**
 * @param {Scope} scope
 * @param {boolean} listed whether the lots follow the chart, or only a link to them
 */
async function lotsPanel(scope, listed) {
  const { rows } = await scope.get("lots");
  const tools = csvButton(scope, "lots");
  if (!rows.length) return panel(t("dashboards.pChart"), tools, empty());
  /** @type {import("./control_chart.js").Plot} */
  const plot = {
    description: t("dashboards.pChart"),
    points: rows,
    valueName: t("dashboards.defective"),
    format: (value) => formatPercent(value),
    range: { min: 0, suggestedMax: LEAST_SHARE_SHOWN },
    tick: (lot) => lot.received,
    title: ({ lot, defectives, units, supplier_decision }) =>
      `${lot} · ${defectives} / ${units} · ${t(`outcome.${supplier_decision}`)}`,
    address: (lot) => path`/lots/${lot.lot_uid}`,
  };
  const label = t("dashboards.listLots", { count: formatNumber(rows.length) });
  const link = h("a", { href: scope.link("/suppliers/lots"), class: "no-print" }, label);
  return panel(
    t("dashboards.pChart"),
    tools,
    await controlChart(plot, scope.signal),
    footnote(t("dashboards.pChartNote"), " ", !listed && link),
    listed && lotsTable(scope, rows),
  );
}

/** @param {import("../shell/router.js").Visit} visit */
export async function lotsPage(visit) {
  const scope = await openScope(visit);
  const head = heading(scope, t("dashboards.lots"), backToSupplier(scope));
  return [head, filterBar(scope, ["supplier"]), await lotsPanel(scope, true)];
}

/**
 * The map and the measurements are of one module: the one picked, else the most delivered.
 * @param {Scope} scope
 * @param {URLSearchParams} query
 */
async function modulePanels(scope, query) {
  /** @type {string[]} */
  const modules = (await scope.get("sources")).rows.map((/** @type {Row} */ row) => row.module);
  const module = modules.find((name) => name === query.get("shown")) ?? modules[0];
  if (!module) return [];
  const options = modules.map((name) => ({
    text: name,
    href: scope.here({ shown: name }),
    current: name === module,
  }));
  return Promise.all([
    mapPanel(scope, module, modules.length > 1 && tabs(t("dashboards.module"), options)),
    measurementsPanel(scope, { module, by: groupingOf(query) }),
  ]);
}

/** @param {import("../shell/router.js").Visit} visit */
export async function supplierPage(visit) {
  const scope = await openScope(visit);
  const [ranking, alerts, lots, pareto, [map, measurements]] = await Promise.all([
    scope.get("ranking"),
    scope.get("attention"),
    lotsPanel(scope, false),
    paretoPanel(scope),
    modulePanels(scope, visit.query),
  ]);
  const [supplier] = ranking.rows;
  const actions = supplier && [
    button(t("dashboards.print"), () => print(), "compact"),
    linkButton(t("dashboards.scorecard"), scope.download("scorecard"), "compact primary"),
  ];
  const head = [
    heading(scope, supplier?.name ?? scope.supplier, actions),
    filterBar(scope, ["supplier"]),
  ];
  if (!supplier) return [...head, empty()];
  return [
    ...head,
    tiles(scope, supplier),
    supplier.house_failures > 0 &&
      footnote(
        t("dashboards.houseFailures", {
          units: supplier.house_failures,
          lots: supplier.house_rejections,
        }),
      ),
    alerts.rows.length > 0 && alertList(scope, alerts.rows),
    lots,
    pareto,
    map,
    measurements,
    gradeFormula(),
  ];
}
