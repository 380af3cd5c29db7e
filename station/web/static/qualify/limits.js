/** Trying other limits on the stored units, with those that the passed units suggest. */

import { moduleChoice } from "../console/picker.js";
import { sentence } from "../lots/describe.js";
import { apiUrl, get, path, post, withQuery } from "../shell/api.js";
import { fill, h } from "../shell/dom.js";
import { field, form, submitButton } from "../shell/form.js";
import { t, tOr } from "../shell/i18n.js";
import { navigate } from "../shell/router.js";
import { button, card, note, pageHeading } from "../shell/ui.js";
import { keyedTable, lotLink, marks, tabs, unitLink } from "./parts.js";

/** @import { Result } from "./parts.js" */

const MOST_SHOWN = 200;

/** @param {Result} reading */
function nameOf({ name, label }) {
  return tOr(`measurement.${name}`, sentence(label));
}

/**
 * A report that takes a body cannot be a link.
 * @param {string} route
 * @param {Result} body
 */
function reportButton(route, body) {
  const download = async () => {
    const headers = { "Content-Type": "application/json" };
    const options = { method: "POST", headers, body: JSON.stringify(body) };
    const response = await fetch(apiUrl(route, { format: "pdf" }), options);
    if (!response.ok) throw new Error((await response.json()).error);
    const href = URL.createObjectURL(await response.blob());
    h("a", { href, download: `${route.slice(1)}-${body.module}.pdf` }).click();
    URL.revokeObjectURL(href);
  };
  return form(download, h("div", { class: "row" }, submitButton(t("qualify.pdf"), "")));
}

/**
 * @param {Result} effect
 * @param {Result} asked
 */
function effectCards(effect, asked) {
  const { changed, not_rejudged, lots } = effect;
  const counts = {
    units: effect.units_seen,
    changed: changed.length,
    unknown: not_rejudged.length,
    lots: lots.length,
  };
  const units = (/** @type {string} */ title, /** @type {Result[]} */ rows) =>
    rows.length > 0 &&
    card(
      title,
      keyedTable(rows.slice(0, MOST_SHOWN), [
        ["serial", unitLink],
        "lot",
        "!was",
        "!now",
        "reason",
      ]),
      rows.length > MOST_SHOWN && h("p", {}, t("qualify.first", { count: MOST_SHOWN })),
    );
  const tone = counts.changed || counts.unknown ? "warn" : "good";
  return [
    card(
      null,
      note(tone, t("qualify.effect", counts), " ", marks(effect)),
      reportButton("/rejudge", asked),
    ),
    lots.length > 0 &&
      card(
        t("lots.title"),
        keyedTable(lots, [["lot", lotLink], "supplier", "!was", "!now", "#units_needed"]),
      ),
    units(t("qualify.changed"), changed),
    units(t("qualify.notRejudged"), not_rejudged),
  ];
}

/**
 * @param {string} module
 * @param {Result[]} specs
 * @param {HTMLElement} effect
 */
function trialForm(module, specs, effect) {
  const bound = (/** @type {string} */ side) => (/** @type {Result} */ spec) =>
    h("input", {
      name: `${spec.name}.${side}`,
      value: spec[side],
      inputmode: "decimal",
      "aria-label": `${nameOf(spec)}: ${t(`qualify.col.${side}`)}`,
    });
  const files = field(t("qualify.tables"), { type: "file", accept: ".csv", multiple: true });
  const send = async (/** @type {Result} */ { lot, ...bounds }) => {
    const set = Object.entries(bounds).flatMap(([key, typed]) => {
      const [name, side] = key.split(".");
      const was = specs.find((spec) => spec.name === name)?.[side] ?? "";
      return typed === String(was) ? [] : [[key, typed.trim() || "none"]];
    });
    const chosen = [...(files.querySelector("input")?.files ?? [])];
    const texts = await Promise.all(
      chosen.map(async (f) => [f.name.toLowerCase(), await f.text()]),
    );
    const asked = { module, lot, set: Object.fromEntries(set), tables: Object.fromEntries(texts) };
    fill(effect, effectCards(await post("/rejudge", asked), asked));
    effect.scrollIntoView();
  };
  const list = keyedTable(specs, [
    ["reading", nameOf],
    "unit",
    ["min", bound("min")],
    ["max", bound("max")],
  ]);
  const lot = field(t("qualify.onlyLot"), { name: "lot" });
  return form(
    send,
    h("div", { class: "qualify-sheet" }, card(t("qualify.tryLimits"), list)),
    h("div", { class: "qualify-bar" }, files, lot, submitButton(t("qualify.rejudge"))),
  );
}

/**
 * @param {Result} proposals
 * @param {HTMLFormElement} trial
 */
function proposalsCard({ module, readings }, trial) {
  const take = (/** @type {Result} */ reading) => {
    for (const side of ["min", "max"]) {
      trial[`${reading.name}.${side}`].value = reading[`proposed_${side}`] ?? "";
    }
    trial.requestSubmit();
  };
  const list = keyedTable(readings, [
    ["reading", nameOf],
    "#units",
    "in_force",
    "proposed",
    "note",
    [
      "try",
      (reading) => reading.proposed && button(t("qualify.col.try"), () => take(reading), "compact"),
    ],
  ]);
  return card(t("qualify.proposals"), list, reportButton("/house-limits", { module }));
}

/** @param {import("../shell/router.js").Visit} visit */
export async function limitsPage({ query, signal }) {
  const module = query.get("module");
  const onchange = (/** @type {Event} */ { target }) =>
    navigate(
      withQuery("/qualify/limits", { module: /** @type {HTMLSelectElement} */ (target).value }),
    );
  const head = [
    tabs("limits"),
    pageHeading(t("qualify.limits")),
    h("p", { class: "quiet" }, t("qualify.limits.why")),
    h("div", { class: "qualify-bar" }, await moduleChoice({ value: module, onchange })),
  ];
  if (!module) return head;
  const [tables, proposals] = await Promise.all([
    get(path`/modules/${module}`, {}, signal),
    post("/house-limits", { module }),
  ]);
  const specs = [tables.electrical, tables.backlight, tables.optical].flat().filter((s) => s.check);
  const effect = h("div", { class: "stack" });
  const trial = trialForm(module, specs, effect);
  return [...head, trial, effect, proposalsCard(proposals, trial)];
}
