/** What needs attention, the urgent first. */

import { h } from "../shell/dom.js";
import { formatPercent, language, t } from "../shell/i18n.js";
import { note, shape } from "../shell/ui.js";
import { csvButton, empty, filterBar, footnote, heading } from "./parts.js";
import { openScope } from "./scope.js";
import * as words from "./words.js";

/** @import { Row, Scope } from "./scope.js" */
/** @typedef {(alert: Row, scope: Scope) => {text: string, href: string}} Describer */

/** @type {Describer} */
function switching({ kind, supplier, module, reason, class: name }, scope) {
  // The station words its reason in English.
  const why = language() === "en" ? `${reason}.` : "";
  return {
    text: t(`dashboards.say.${kind}`, { class: t(`class.${name}`), why }),
    href: scope.link("/suppliers/overview", { supplier, module }),
  };
}

/** @type {Describer} */
function defectives({ supplier, module, since, lot, rule, value, usual }, scope) {
  const shares = { value: formatPercent(value), usual: formatPercent(usual) };
  return {
    text: t("dashboards.say.defectives", { lot, rule: t(`dashboards.rule.${rule}`), ...shares }),
    href: scope.link("/suppliers/overview", { supplier, module, from: since }),
  };
}

/** @type {Describer} */
function movement(alert, scope) {
  const { supplier, module, measurement, since, rule, failed, lots_left: left } = alert;
  const [usual, value, limit] = [alert.usual, alert.value, alert.limit].map((figure) =>
    words.reading(figure, alert.unit),
  );
  const sentences = [
    t("dashboards.say.moved", { name: words.measurementName(alert), usual, value, limit }),
    rule && t("dashboards.say.rule", { rule: t(`dashboards.rule.${rule}`) }),
    failed ? t("dashboards.say.failing", { failed }) : t("dashboards.say.passing"),
    !failed && left !== null && t(`dashboards.say.${left > 1 ? "soon" : "now"}`, { left }),
  ];
  return {
    text: sentences.filter(Boolean).join(" "),
    href: scope.link("/suppliers/drift", { supplier, module, measurement, from: since }),
  };
}

/** @type {Describer} */
function calibration(alert) {
  const key = alert.days_left < 0 ? "dashboards.say.expired" : "dashboards.say.expires";
  return { text: t(key, alert), href: words.unitAddress(alert) };
}

/** @type {Describer} */
function stationErrors({ station, since, errors, attempts, value, usual }, scope) {
  const shares = { value: formatPercent(value), usual: formatPercent(usual) };
  return {
    text: t("dashboards.say.errors", { errors, attempts, ...shares }),
    href: scope.link("/suppliers/units", { show: "errors", station, from: since }),
  };
}

/** @type {Record<string, Describer>} */
const DESCRIBERS = {
  stopped: switching,
  tightened: switching,
  defectives,
  drift: movement,
  shift: movement,
  calibration,
  "station-errors": stationErrors,
};

/**
 * @param {Scope} scope
 * @param {Row[]} alerts
 */
export function alertList(scope, alerts) {
  const items = alerts.map((alert) => {
    const { text, href } = DESCRIBERS[alert.kind](alert, scope);
    const tone = alert.urgent ? "bad" : "warn";
    const station = alert.station && t("dashboards.station", { name: alert.station_name });
    const subject = [!scope.supplier && alert.supplier, station, alert.module].filter(Boolean);
    const title = h("strong", {}, t(`dashboards.alert.${alert.kind}`));
    const about = h("span", { class: "quiet" }, subject.join(" · "));
    const body = h("div", {}, h("div", { class: "row" }, title, about), h("p", {}, text));
    const day = h("time", { class: "quiet small nowrap" }, alert.day);
    return h("li", {}, h("a", { class: `dash-alert ${tone}`, href }, shape(tone), body, day));
  });
  return h("ul", { class: "dash-alerts" }, items);
}

/** @param {import("../shell/router.js").Visit} visit */
export async function attentionPage(visit) {
  const scope = await openScope(visit);
  const [{ rows, as_of: day }, sources] = await Promise.all([
    scope.get("attention"),
    scope.get("sources"),
  ]);
  const calm = sources.rows.length ? note("good", t("dashboards.calm")) : empty();
  return [
    heading(scope, t("dashboards.attentionTitle"), csvButton(scope, "attention")),
    filterBar(scope),
    rows.length ? alertList(scope, rows) : calm,
    footnote(t("dashboards.attentionNote", { day })),
  ];
}
