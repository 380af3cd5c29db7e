/** The page of lots, the latest first. */

import { get, path, withQuery } from "../shell/api.js";
import { h } from "../shell/dom.js";
import { choice } from "../shell/form.js";
import { formatNumber, t } from "../shell/i18n.js";
import { navigate } from "../shell/router.js";
import { card, linkButton, outcome, pageHeading, table } from "../shell/ui.js";
import { decisionsDiffer, unitsDone } from "./describe.js";

/** @import { Lot } from "./types.js" */

const PAGE_SIZE = 50;

/**
 * @param {URLSearchParams} query
 * @param {Record<string, string | number>} changes
 */
function addressWith(query, changes) {
  return withQuery("/lots", { ...Object.fromEntries(query), offset: "", ...changes });
}

/**
 * @param {URLSearchParams} query
 * @param {string} name
 * @param {string[]} values
 * @param {(value: string) => string} [label]
 */
function filter(query, name, values, label = String) {
  const onchange = (/** @type {Event} */ { target }) =>
    navigate(addressWith(query, { [name]: /** @type {HTMLSelectElement} */ (target).value }));
  /** @type {[string, string][]} */
  const options = values.map((value) => [value, label(value)]);
  const attributes = { id: `filter-${name}`, value: query.get(name), onchange };
  return choice(t(`lots.${name}`), attributes, [["", t("lots.all")], ...options]);
}

/** @param {Lot[]} lots */
function lotsTable(lots) {
  const defectives = (/** @type {string} */ name) => ({
    title: t(`class.${name}`),
    look: /** @type {const} */ ("figures"),
    cell: (/** @type {Lot} */ lot) => formatNumber(lot.classes[name]?.defectives),
  });
  return table(
    [
      {
        title: t("lots.lot"),
        look: "nowrap",
        cell: (lot) => h("a", { href: path`/lots/${lot.uid}` }, lot.id),
      },
      { title: t("lots.received"), look: "nowrap", cell: (lot) => lot.received },
      { title: t("lots.supplier"), cell: (lot) => lot.supplier },
      { title: t("lots.module"), look: "nowrap", cell: (lot) => lot.module },
      {
        title: t("lots.sample"),
        look: "figures",
        cell: (lot) => `${unitsDone(lot)} / ${lot.sample_size}`,
      },
      defectives("major"),
      defectives("minor"),
      {
        title: t("lots.decision"),
        look: "nowrap",
        cell: (lot) => [
          outcome(lot.decision),
          " ",
          lot.virtual && outcome("virtual"),
          decisionsDiffer(lot) && h("div", { class: "quiet small" }, t("lots.ownLimits")),
        ],
      },
    ],
    lots,
    t("lots.none"),
  );
}

/** @param {import("../shell/router.js").Visit} visit */
export async function listPage({ query, signal }) {
  /** @type {[{lots: Lot[], more: boolean, suppliers: string[]}, {modules: {id: string}[]}]} */
  const [{ lots, more, suppliers }, { modules }] = await Promise.all([
    get("/lots", { ...Object.fromEntries(query), limit: PAGE_SIZE }, signal),
    get("/modules", {}, signal),
  ]);
  const offset = Number(query.get("offset"));
  const turn = (/** @type {string} */ label, /** @type {number} */ by) =>
    linkButton(label, addressWith(query, { offset: Math.max(offset + by, 0) }));
  return [
    pageHeading(t("lots.title")),
    h(
      "div",
      { class: "columns narrow" },
      filter(query, "supplier", suppliers),
      filter(
        query,
        "module",
        modules.map(({ id }) => id),
      ),
      filter(query, "decision", ["open", "accepted", "rejected"], (name) => t(`outcome.${name}`)),
      filter(query, "virtual", ["0", "1"], (value) => t(`lots.virtual.${value}`)),
    ),
    card(null, lotsTable(lots)),
    h(
      "div",
      { class: "row end" },
      offset > 0 && turn(t("lots.newer"), -PAGE_SIZE),
      more && turn(t("lots.older"), PAGE_SIZE),
    ),
  ];
}
