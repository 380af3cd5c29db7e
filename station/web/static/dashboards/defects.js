/** What a supplier's units failed for, and where on the glass. */

import { wording } from "../lots/describe.js";
import { h, svg } from "../shell/dom.js";
import { formatNumber, formatPercent, t } from "../shell/i18n.js";
import { table } from "../shell/ui.js";
import { csvButton, empty, footnote, panel } from "./parts.js";
import { unitAddress } from "./words.js";

/** @import { Row, Scope } from "./scope.js" */

const MOST_MARKS = 2000;
const MARKS_ACROSS = 150; // how many radii fit the glass's longer side
const MARGIN_RADII = 2;

/**
 * @param {Row} row
 * @param {number} most
 */
function bar(row, most) {
  const filled = h("span", { class: row.class === "minor" ? "minor" : "major" });
  filled.style.width = `${(100 * row.units) / most}%`;
  return h("div", { class: "dash-bar" }, filled);
}

/** @param {Scope} scope */
export async function paretoPanel(scope) {
  /** @type {Row[]} */
  const rows = (await scope.get("pareto")).rows;
  const manyModules = new Set(rows.map((row) => row.module)).size > 1;
  const item = (/** @type {Row} */ row) => {
    const href = scope.link("/suppliers/units", {
      module: row.module,
      item: row.item,
      class: row.class,
    });
    const name = [row.item, row.title && wording(row.title)].filter(Boolean).join(" ");
    const criterion = row.criterion && wording(row.criterion);
    const about = [t(`class.${row.class}`), manyModules && row.module, criterion];
    return [
      row.item ? h("a", { href }, name) : t("dashboards.noItem"),
      h("div", { class: "quiet small" }, about.filter(Boolean).join(" · ")),
    ];
  };
  const bars = table(
    [
      { title: t("dashboards.item"), cell: item },
      { title: t("dashboards.units"), cell: (row) => formatNumber(row.units), look: "figures" },
      { title: "", cell: (row) => bar(row, rows[0].units) },
      {
        title: t("dashboards.cumulative"),
        cell: (row) => formatPercent(row.cumulative, 0),
        look: "figures",
      },
    ],
    rows,
    t("dashboards.noDefects"),
  );
  return panel(t("dashboards.pareto"), csvButton(scope, "pareto"), bars);
}

/** @param {Row | null} cells */
function drawCells(cells) {
  if (!cells) return [];
  const [width, height] = cells.size_mm;
  return Array.from({ length: cells.columns * cells.rows }, (_, index) => {
    const x = (index % cells.columns) * cells.pitch_mm[0];
    const y = Math.floor(index / cells.columns) * cells.pitch_mm[1];
    return svg("rect", { class: "cell", x, y, width, height });
  });
}

/**
 * Shape tells the classes apart as well as colour. An entry off the glass is held at its edge.
 * @param {Row} defect
 * @param {Row} glass
 * @param {number} r
 */
function drawMark(defect, { origin_mm: origin, view_mm: view }, r) {
  const [x, y] = [defect.x_mm, defect.y_mm].map((mm, axis) =>
    Math.min(Math.max(mm, origin[axis]), origin[axis] + view[axis]),
  );
  const mark =
    defect.class === "minor"
      ? svg("circle", { class: "minor", cx: x, cy: y, r })
      : svg("rect", { class: "major", x: x - r, y: y - r, width: 2 * r, height: 2 * r });
  const title = svg("title", {}, `${t(`kind.${defect.kind}`)} · ${defect.serial}`);
  // Hundreds of stops would trap the keyboard, which has the list of the same units instead.
  return svg("a", { href: unitAddress(defect), tabindex: -1 }, title, mark);
}

/**
 * @param {Row} glass
 * @param {Row[]} defects
 */
function drawMap(glass, defects) {
  const [[x, y], [width, height]] = [glass.origin_mm, glass.view_mm];
  const r = Math.max(width, height) / MARKS_ACROSS;
  const margin = MARGIN_RADII * r;
  const viewBox = [x - margin, y - margin, width + 2 * margin, height + 2 * margin].join(" ");
  return svg(
    "svg",
    { class: "dash-map", viewBox, role: "group", "aria-label": t("dashboards.map") },
    svg("rect", { class: "glass", x, y, width, height, rx: r }),
    drawCells(glass.cells),
    defects.map((defect) => drawMark(defect, glass, r)),
  );
}

/**
 * @param {Scope} scope
 * @param {string} module
 * @param {import("../shell/dom.js").Child} moduleTabs
 */
export async function mapPanel(scope, module, moduleTabs) {
  const { rows, glass, more } = await scope.get("map", { module, limit: MOST_MARKS });
  const tools = [moduleTabs, csvButton(scope, "map", { module })];
  if (!glass) return panel(t("dashboards.map"), tools, empty());
  const [width, height] = glass.view_mm.map((/** @type {number} */ mm) => formatNumber(mm));
  const count = formatNumber(rows.length);
  const href = scope.link("/suppliers/units", { module, show: "failed" });
  const key = (/** @type {string} */ name) =>
    h("span", { class: `dash-key ${name}` }, t(`class.${name}`));
  return panel(
    t("dashboards.map"),
    tools,
    drawMap(glass, rows),
    footnote(
      key("major"),
      key("minor"),
      t(more ? "dashboards.mapNewest" : "dashboards.mapNote", { count, module, width, height }),
      " ",
      h("a", { href, class: "no-print" }, t("dashboards.failedUnits")),
    ),
  );
}
