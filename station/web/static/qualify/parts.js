/** What the qualification pages share. docs/qualification.md gives the results' keys. */

import { path } from "../shell/api.js";
import { h } from "../shell/dom.js";
import { formatNumber, t } from "../shell/i18n.js";
import { offers } from "../shell/session.js";
import { outcome, status, table } from "../shell/ui.js";

/** @import { Child } from "../shell/dom.js" */
/** @typedef {Record<string, any>} Result a study's, or a row of one */

export const KINDS = ["first-article", "reliability", "soak", "gauge", "attribute", "shift-check"];

const GOOD = ["pass", "passed", "approved", "acceptable", "accepted", "good"];
const BAD = ["fail", "failed", "rejected", "unacceptable", "major", "minor"];

/** @param {string?} [word] a status, a verdict, a class or a rating */
export function standing(word) {
  if (!word) return "";
  const other = word === "open" ? "info" : ["n/a", "off"].includes(word) ? "muted" : "warn";
  const tone = GOOD.includes(word) ? "good" : BAD.includes(word) ? "bad" : other;
  return status(tone, t(`qualify.is.${word}`));
}

/** @param {Result} result */
export function marks(result) {
  return [standing(result.status), result.virtual && outcome("virtual")];
}

/** @param {string} current */
export function tabs(current) {
  const links = [...KINDS, ...(offers("engineer") ? ["limits"] : [])].map((kind) =>
    h(
      "a",
      {
        href: `/qualify/${kind}`,
        class: `button compact ${kind === current ? "primary" : ""}`,
        "aria-current": kind === current && "true",
      },
      t(`qualify.${kind}`),
    ),
  );
  return h("div", { class: "row" }, links);
}

/** @param {Result} study */
export function studyAddress({ kind, uid }) {
  return path`/qualify/${kind}/${uid}`;
}

/** @param {Result} study */
export function studyRoute({ kind, uid }) {
  return path`/studies/${kind}/${uid}`;
}

/** @param {Result} row */
export function lotLink({ lot, uid }) {
  return lot ? h("a", { href: path`/lots/${uid}` }, lot) : t("console.noLot");
}

/** @param {Result} row */
export function unitLink({ serial, uid }) {
  return h("a", { href: path`/units/${serial}?attempt=${uid}` }, serial);
}

/**
 * A table whose titles are the messages qualify.col.KEY. A column is its key for text, "#KEY" for
 * a figure, "!KEY" for a status, or a key with what makes its cell.
 * @param {Result[]} rows
 * @param {(string | [key: string, cell: (row: Result) => Child])[]} columns
 * @param {string} [whenEmpty]
 */
export function keyedTable(rows, columns, whenEmpty) {
  const described = columns.map((column) => {
    if (Array.isArray(column)) return { title: t(`qualify.col.${column[0]}`), cell: column[1] };
    const key = column.replace(/^[#!]/, "");
    const show = column[0] === "#" ? formatNumber : column[0] === "!" ? standing : String;
    return {
      title: t(`qualify.col.${key}`),
      look: column[0] === "#" ? /** @type {const} */ ("figures") : undefined,
      cell: (/** @type {Result} */ row) => ((row[key] ?? null) === null ? "–" : show(row[key])),
    };
  });
  return table(described, rows, whenEmpty);
}

/** @param {Result[]} lots those tested since a good shift check */
export function lotsTable(lots) {
  return keyedTable(lots, [["lot", lotLink], "module", "supplier", "#units", "!decision"]);
}
