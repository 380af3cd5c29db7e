/** The units behind a figure, and the search by serial. */

import { apiUrl, path } from "../shell/api.js";
import { h } from "../shell/dom.js";
import { field, form, submitButton } from "../shell/form.js";
import { formatNumber, formatTime, t } from "../shell/i18n.js";
import { navigate } from "../shell/router.js";
import { card, outcome, table } from "../shell/ui.js";
import { backToSupplier, csvButton, empty, filterBar, footnote, heading } from "./parts.js";
import { openScope } from "./scope.js";
import * as words from "./words.js";

/** @import { Row, Scope } from "./scope.js" */

const MOST_PICTURES = 6;
const MOST_ROWS = 5000;
const NARROWING = ["show", "item", "class", "lot", "date_code", "station", "measurement"];

/** @param {Row[]} units */
function gallery(units) {
  const pictured = units.filter(({ picture }) => picture).slice(0, MOST_PICTURES);
  const links = pictured.map((unit) => {
    const src = apiUrl(path`/attempts/${unit.uid}/picture`);
    const image = h("img", { src, alt: t("dashboards.pictureOf", unit), loading: "lazy" });
    return h("a", { href: words.unitAddress(unit) }, image);
  });
  return links.length > 0 && h("div", { class: "dash-gallery" }, links);
}

/**
 * @param {Row[]} units
 * @param {{supplier: boolean, measurement?: string | null}} shown
 * @param {string} [whenEmpty]
 */
function unitsTable(units, { supplier, measurement }, whenEmpty) {
  const defect = (/** @type {Row} */ unit) =>
    [unit.item, unit.kind && t(`kind.${unit.kind}`), unit.class && t(`class.${unit.class}`)]
      .filter(Boolean)
      .join(" · ");
  /** @type {Parameters<typeof table<Row>>[0]} */
  const columns = [
    {
      title: t("dashboards.serial"),
      cell: (unit) => h("a", { href: words.unitAddress(unit) }, unit.serial),
      look: "nowrap",
    },
    { title: t("dashboards.verdict"), cell: (unit) => outcome(unit.verdict) },
    { title: t("dashboards.item"), cell: defect },
    { title: t("dashboards.module"), cell: (unit) => unit.module, look: "nowrap" },
    { title: t("dashboards.lot"), cell: words.lotLink, look: "nowrap" },
    { title: t("dashboards.tested"), cell: (unit) => formatTime(unit.tested_at) },
  ];
  if (supplier) columns.splice(3, 0, { title: t("dashboards.supplier"), cell: (u) => u.supplier });
  if (measurement) {
    const title = t("dashboards.reading", { measurement });
    const like = words.formatLike(units.find(({ value }) => value)?.value ?? 1);
    columns.splice(2, 0, { title, cell: (unit) => like(unit.value), look: "figures" });
  }
  const list = card(null, table(columns, units, whenEmpty));
  list.classList.add("dash-list");
  return list;
}

/**
 * @param {Scope} scope
 * @param {Row} figures
 */
function more(scope, { more: cut, rows }) {
  const href = scope.here({ limit: Math.min(MOST_ROWS, 5 * rows.length) });
  const link = rows.length < MOST_ROWS && h("a", { href }, t("dashboards.showMore"));
  return cut && footnote(t("dashboards.cut", { count: formatNumber(rows.length) }), " ", link);
}

/**
 * @param {Record<string, string | null>} narrowing
 * @param {Row[]} units
 */
function titleOf({ show, item, lot, date_code: code }, units) {
  const kind = item ? "failed" : (show ?? "all");
  return [
    t(`dashboards.show.${kind}`),
    item && `${t("dashboards.item")} ${item}`,
    lot && units[0]?.lot,
    code && `${t("dashboards.date-code")} ${code}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** @param {import("../shell/router.js").Visit} visit */
export async function unitsPage(visit) {
  const scope = await openScope(visit);
  const narrowing = Object.fromEntries(NARROWING.map((name) => [name, visit.query.get(name)]));
  const figures = await scope.get("units", { ...narrowing, limit: visit.query.get("limit") });
  const actions = [backToSupplier(scope), csvButton(scope, "units", narrowing)];
  return [
    heading(scope, titleOf(narrowing, figures.rows), actions),
    filterBar(scope),
    gallery(figures.rows),
    unitsTable(figures.rows, { supplier: !scope.supplier, measurement: narrowing.measurement }),
    more(scope, figures),
  ];
}

/** @param {import("../shell/router.js").Visit} visit */
export async function searchPage(visit) {
  const scope = await openScope(visit);
  const serial = visit.query.get("serial")?.trim();
  const limit = visit.query.get("limit");
  const figures = serial && (await scope.get("search", { serial, limit }));
  // Selected, so that the next scan replaces it.
  const onfocus = (/** @type {Event} */ { target }) =>
    /** @type {HTMLInputElement} */ (target).select();
  const box = form(
    (values) => navigate(scope.here({ serial: String(values.serial), limit: null })),
    field(t("dashboards.serial"), { name: "serial", value: serial, autofocus: true, onfocus }),
    submitButton(t("dashboards.search")),
  );
  box.className = "dash-search";
  const head = heading(
    scope,
    t("dashboards.searchTitle"),
    figures && csvButton(scope, "search", { serial }),
  );
  if (!figures) return [head, box, empty(t("dashboards.searchHint"))];
  const none = t(scope.hasOtherHistory ? "dashboards.notInThis" : "dashboards.notFound");
  const list = unitsTable(figures.rows, { supplier: true }, none);
  return [head, box, gallery(figures.rows), list, more(scope, figures)];
}
