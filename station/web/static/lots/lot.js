/** One lot: its decision, its report, its sample and its supplier's standing. */

import { firstArticleNote } from "../qualify/advisories.js";
import { apiUrl, get, path, withQuery } from "../shell/api.js";
import { h } from "../shell/dom.js";
import { choice } from "../shell/form.js";
import { formatNumber, formatTime, t } from "../shell/i18n.js";
import { refresh } from "../shell/router.js";
import { may } from "../shell/session.js";
import * as ui from "../shell/ui.js";
import { askToClose, decisionButton, remarkNote } from "./actions.js";
import {
  TALLY_TONES,
  canClose,
  decisionsNote,
  roomNote,
  roomOf,
  sentence,
  unitsDone,
} from "./describe.js";

/** @import { DrawnUnit, Lot, Tally } from "./types.js" */

/**
 * @typedef {object} Standing
 * @property {string} severity
 * @property {string | null} reason
 * @property {boolean} stopped
 * @property {boolean} reduced_offered
 */

const FORMATS = ["pdf", "html", "xlsx", "csv"];
const DISPOSITIONS = ["return", "sort", "use-as-is"];
const UNITS_SHOWN = 200;

/** @param {Lot} lot */
function decisionPanel(lot) {
  const tone = ui.toneOf(lot.decision);
  const note = decisionsNote(lot);
  const counts = { done: unitsDone(lot), needed: lot.sample_size, size: formatNumber(lot.size) };
  const reports = FORMATS.map((format, index) => {
    const href = apiUrl(path`/lots/${lot.uid}/report`, { format });
    const label = index ? format.toUpperCase() : t("lots.report");
    return ui.linkButton(label, href, index ? "" : `primary ${tone}`);
  });
  return h(
    "section",
    { class: `lot-decision ${tone}` },
    ui.shape(tone),
    h(
      "div",
      {},
      h("strong", {}, t(`outcome.${lot.decision}`)),
      h("p", {}, t("lots.sampled", counts), !lot.closed && ` · ${t("lots.notClosed")}`),
      note && h("p", {}, note),
    ),
    h("div", { class: "row" }, reports),
  );
}

/** @param {Lot} lot */
function actions(lot) {
  const fields = () =>
    choice(
      t("lots.disposition"),
      { name: "disposition" },
      DISPOSITIONS.map((name) => [name, t(`lots.disposition.${name}`)]),
    );
  const close = () => askToClose(lot).then((closed) => closed && refresh());
  return [
    canClose(lot) && may("operator") && ui.button(t("lots.close"), close, "primary"),
    lot.closed && decisionButton("dispose", path`/lots/${lot.uid}/disposition`, { fields }),
  ];
}

/** @param {Lot} lot */
function classesTable(lot) {
  const rows = Object.entries(lot.classes).map(([name, tally]) => ({ name, ...tally }));
  const figure = (/** @type {keyof Tally} */ key) => ({
    title: t(`lots.${key}`),
    look: /** @type {const} */ ("figures"),
    cell: (/** @type {Tally} */ tally) => tally[key],
  });
  return ui.table(
    [
      { title: t("lots.class"), cell: ({ name }) => h("strong", {}, t(`class.${name}`)) },
      { title: t("lots.severity"), cell: ({ severity }) => t(`severity.${severity}`) },
      .../** @type {const} */ (["aql", "n", "ac", "re", "inspected", "defectives"]).map(figure),
      {
        title: t("lots.result"),
        cell: ({ outcome }) => ui.status(TALLY_TONES[outcome], t(`lots.tally.${outcome}`)),
      },
      figure("supplier_defectives"),
    ],
    rows,
  );
}

/** @param {Lot} lot */
function details(lot) {
  const when = (/** @type {string?} */ at, /** @type {string?} */ by) =>
    at && [formatTime(at), h("br"), by];
  const others = withQuery("/lots", { supplier: lot.supplier });
  return ui.facts([
    [t("lots.supplier"), h("a", { href: others }, lot.supplier)],
    [t("lots.module"), lot.module],
    [t("lots.received"), lot.received],
    [t("lots.order"), lot.order],
    [t("lots.dateCode"), lot.date_code],
    [
      t("lots.scheme"),
      `${t(`lots.scheme.${lot.scheme}`)}${lot.scheme === "mil-std-105e" ? `, ${lot.level}` : ""}`,
    ],
    [t("lots.room"), roomOf(lot)],
    [
      t("lots.resubmits"),
      lot.resubmits && h("a", { href: path`/lots/${lot.resubmits}` }, lot.resubmits),
    ],
    [t("lots.opened"), when(lot.opened_at, lot.opened_by)],
    [t("lots.closed"), when(lot.closed_at, lot.closed_by)],
  ]);
}

/**
 * @param {Lot} lot
 * @param {Record<string, Standing>} classes
 */
function switchingCard(lot, classes) {
  const all = Object.values(classes);
  const step = (/** @type {string} */ name, /** @type {(state: Standing) => boolean} */ applies) =>
    all.some(applies) &&
    decisionButton(name, path`/lots/${lot.uid}/switching`, { values: { step: name } });
  const lines = Object.entries(classes).map(([name, { severity, reason, stopped }]) => {
    const tone = severity === "tightened" ? "warn" : "muted";
    const word = stopped
      ? ui.status("bad", t("lots.stopped"))
      : ui.status(tone, t(`severity.${severity}`));
    const why = reason && h("span", { class: "quiet small" }, sentence(reason));
    return h("div", { class: "row" }, h("strong", {}, t(`class.${name}`)), word, why);
  });
  const steps = [
    step("approve-reduced", (state) => state.reduced_offered),
    step("end-reduced", (state) => state.severity === "reduced"),
    step("corrective-action", (state) => state.stopped),
  ];
  return ui.card(t("lots.switching"), lines, h("div", { class: "row" }, steps));
}

/** @param {DrawnUnit} unit */
function unitStatus(unit) {
  if (unit.state === "owed") return ui.status("warn", t("lots.owed"));
  if (unit.state === "voided") return ui.status("muted", t("lots.voided"));
  if (!unit.class) return ui.outcome("pass");
  const note = t(unit.blame_unknown ? "lots.blameUnknownShort" : "lots.notBindingShort");
  const isNoted = unit.blame_unknown || !unit.supplier_class;
  const blame = isNoted && h("span", { class: "quiet" }, note);
  return [ui.outcome("fail"), " ", t(`class.${unit.class}`), " ", blame];
}

/**
 * Those that need a look come first.
 * @param {Lot & {units: DrawnUnit[]}} lot
 * @param {boolean} all
 */
function unitsCard(lot, all) {
  const passed = (/** @type {DrawnUnit} */ unit) => Number(unit.state === "judged" && !unit.class);
  const units = [...lot.units].sort((a, b) => passed(a) - passed(b));
  const shown = all ? units : units.slice(0, UNITS_SHOWN);
  const link = (/** @type {DrawnUnit} */ { serial }) =>
    h("a", { href: withQuery(path`/units/${serial}`, { lot: lot.uid }) }, serial);
  const table = ui.table(
    [
      { title: t("lots.serial"), cell: link },
      { title: t("lots.result"), cell: unitStatus },
      { title: t("lots.place"), look: "figures", cell: (unit) => formatNumber(unit.place) },
      { title: t("lots.position"), look: "figures", cell: (unit) => formatNumber(unit.position) },
    ],
    shown,
    t("lots.noUnits"),
  );
  const more = ui.linkButton(
    t("lots.allUnits", { count: units.length }),
    `${location.pathname}?all=1`,
  );
  return ui.card(t("lots.units"), table, shown.length < units.length && more);
}

/** @param {import("../shell/router.js").Visit} visit */
export async function lotPage({ params, query, signal }) {
  const route = path`/lots/${params.lot}`;
  const [lot, standing] = await Promise.all([
    get(route, {}, signal),
    get(`${route}/switching`, {}, signal),
  ]);
  const room = roomNote(lot);
  const title = t("lots.named", { lot: lot.id });
  return [
    ui.pageHeading(title, lot.virtual && ui.outcome("virtual"), actions(lot)),
    decisionPanel(lot),
    room && ui.note("warn", room),
    await firstArticleNote(lot, signal),
    lot.disposition && remarkNote(t(`lots.disposition.${lot.disposition}`), lot.disposed),
    ui.card(null, classesTable(lot)),
    h(
      "div",
      { class: "columns lot-parts" },
      unitsCard(lot, query.has("all")),
      h(
        "div",
        { class: "stack" },
        ui.card(t("lots.details"), details(lot)),
        switchingCard(lot, standing.classes),
      ),
    ),
  ];
}
