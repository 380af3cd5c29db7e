/** The suppliers, best first. */

import { h } from "../shell/dom.js";
import { formatNumber, t } from "../shell/i18n.js";
import { status, table } from "../shell/ui.js";
import { csvButton, filterBar, footnote, heading } from "./parts.js";
import { openScope } from "./scope.js";
import * as words from "./words.js";

/** @import { Row, Scope } from "./scope.js" */
/** @import { Child } from "../shell/dom.js" */

/**
 * A figure that leads to what it was made of, over a line of small print.
 * @param {string} href
 * @param {Child} figure
 * @param {Child} below
 */
function cell(href, figure, below) {
  return h("a", { class: "dash-cell dash-stacked", href }, figure, h("small", {}, below));
}

/**
 * @param {Scope} scope
 * @param {Row[]} suppliers
 */
function rankingTable(scope, suppliers) {
  const overview = (/** @type {Row} */ row) =>
    scope.link("/suppliers/overview", { supplier: row.name });
  const units = (/** @type {Row} */ row, /** @type {string} */ show) =>
    scope.link("/suppliers/units", { supplier: row.name, show });
  const count = (/** @type {string} */ key, /** @type {number} */ n) =>
    t(`dashboards.${key}`, { count: formatNumber(n) });
  return table(
    [
      { title: "#", cell: (row) => row.rank ?? "–" },
      { title: t("dashboards.supplier"), cell: (row) => h("a", { href: overview(row) }, row.name) },
      { title: t("dashboards.grade"), cell: words.grade, look: "nowrap" },
      {
        title: t("dashboards.lotAcceptance"),
        cell: (row) =>
          cell(
            scope.link("/suppliers/lots", { supplier: row.name }),
            words.percent(row.lot_acceptance),
            words.lotsAccepted(row),
          ),
        look: "figures",
      },
      {
        title: t("dashboards.yield"),
        cell: (row) =>
          cell(units(row, "all"), words.percent(row.first_pass_yield), count("nUnits", row.units)),
        look: "figures",
      },
      {
        title: t("dashboards.dppmWithInterval"),
        cell: (row) =>
          row.dppm === null
            ? words.noData()
            : cell(units(row, "failed"), formatNumber(row.dppm, 0), words.dppmInterval(row)),
        look: "figures",
      },
      { title: t("dashboards.severity"), cell: words.severity, look: "nowrap" },
      { title: t("dashboards.trend"), cell: words.trend, look: "nowrap" },
    ],
    suppliers,
  );
}

export function gradeFormula() {
  return footnote(h("strong", {}, t("dashboards.formula")), " ", t("dashboards.formulaNote"));
}

/**
 * Filled in once the count is known, so that the ranking does not wait for it.
 * @param {Scope} scope
 */
function alertCount(scope) {
  const link = h("a", { class: "dash-plain", href: scope.link("/attention"), hidden: true });
  const show = (/** @type {Row} */ { rows }) => {
    const tone = rows[0]?.urgent ? "bad" : "warn";
    link.append(status(tone, t("dashboards.nAlerts", { count: rows.length })));
    link.hidden = rows.length === 0;
  };
  scope.get("attention").then(show, () => link.remove());
  return link;
}

/** @param {import("../shell/router.js").Visit} visit */
export async function rankingPage(visit) {
  const scope = await openScope(visit);
  const { rows } = await scope.get("ranking");
  return [
    heading(scope, t("dashboards.suppliers"), [alertCount(scope), csvButton(scope, "ranking")]),
    filterBar(scope),
    h("div", { class: "card dash-ranking" }, rankingTable(scope, rows)),
    gradeFormula(),
  ];
}
