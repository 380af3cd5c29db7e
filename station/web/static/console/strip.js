/** What is always in view: the lot, how far its sample has come, and where to draw next. */

import { TALLY_TONES, unitsDone } from "../lots/describe.js";
import { h } from "../shell/dom.js";
import { formatNumber, t } from "../shell/i18n.js";
import { shape } from "../shell/ui.js";

/** @import { Child } from "../shell/dom.js" */

/**
 * @param {string} look
 * @param {Child} caption
 * @param {...Child} value
 */
function cell(look, caption, ...value) {
  return h("div", { class: look }, h("small", {}, caption), h("p", {}, ...value));
}

/** @param {[string, import("../lots/types.js").Tally]} entry */
function tallyCell([name, tally]) {
  const tone = TALLY_TONES[tally.outcome];
  const severity = tally.severity !== "normal" && ` · ${t(`severity.${tally.severity}`)}`;
  return cell(
    `tally ${tone}`,
    [t(`class.${name}`), severity],
    tally.outcome !== "undecided" && shape(tone),
    h("strong", {}, tally.defectives),
    h("small", {}, `Ac ${tally.ac} · Re ${tally.re}`),
  );
}

/**
 * @param {import("./live.js").ChosenLot | null} lot
 * @param {string} module
 * @param {boolean} testing whether the unit at that position is on the jig already
 */
export function stripCells(lot, module, testing) {
  if (!lot) return [cell("subject", t("console.noLot"), h("strong", {}, module))];
  const done = unitsDone(lot);
  const bar = { value: done, max: lot.sample_size, "aria-label": t("console.units") };
  return [
    cell("subject", `${lot.module} · ${lot.supplier}`, h("strong", {}, lot.id)),
    cell("units", t("console.units"), h("strong", {}, `${done} / ${lot.sample_size}`)),
    ...Object.entries(lot.classes).map(tallyCell),
    cell(
      "next",
      t(testing ? "lots.position" : "console.drawNext"),
      h("strong", {}, formatNumber(lot.next_position)),
    ),
    h("progress", bar),
  ];
}
