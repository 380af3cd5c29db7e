/** Choosing what to test: an open lot, a new one, or single units of a module. */

import { unitsDone } from "../lots/describe.js";
import { get, post } from "../shell/api.js";
import { ask } from "../shell/dialog.js";
import { h } from "../shell/dom.js";
import { choice } from "../shell/form.js";
import { t } from "../shell/i18n.js";
import { session } from "../shell/session.js";
import { button, linkButton, outcome, pageHeading } from "../shell/ui.js";

/** @import { Lot } from "../lots/types.js" */

const MOST_LOTS = 200;

/** @param {Record<string, unknown>} [attributes] */
export async function moduleChoice(attributes) {
  /** @type {{modules: {id: string}[]}} */
  const { modules } = await get("/modules");
  const named = { name: "module", required: true, ...attributes };
  return choice(t("lots.module"), named, [["", ""], ...modules.map(({ id }) => pairOf(id))]);
}

/**
 * @param {string} text
 * @returns {[string, string]}
 */
function pairOf(text) {
  return [text, text];
}

async function askForModule() {
  await ask({
    title: t("console.noLot"),
    body: [h("p", {}, t("console.noLotWhy")), await moduleChoice()],
    action: t("console.begin"),
    send: (values) => post("/console/choice", values),
  });
}

/**
 * @param {import("./bars.js").Send} send
 * @param {AbortSignal} signal
 */
export async function pickerStage(send, signal) {
  const virtual = Number(session.jig === "virtual");
  /** @type {{lots: Lot[]}} */
  const { lots } = await get("/lots", { decision: "open", own: 1, limit: MOST_LOTS }, signal);
  const fitting = lots.filter(
    (lot) => lot.nature === "unsettled" || Number(lot.virtual) === virtual,
  );
  const tiles = fitting.map((lot, index) =>
    h(
      "button",
      {
        class: "card",
        autofocus: index === 0,
        onclick: () => send("/console/choice", { lot: lot.uid }),
      },
      h(
        "span",
        { class: "row" },
        h("strong", {}, lot.id),
        lot.decision === "rejected" && outcome("rejected"),
      ),
      h("span", {}, lot.module),
      h("span", { class: "quiet" }, lot.supplier),
      h("progress", { value: unitsDone(lot), max: lot.sample_size }),
      h("span", { class: "quiet small" }, `${unitsDone(lot)} / ${lot.sample_size}`),
    ),
  );
  const open = linkButton(t("console.openLot"), "/console/open", "primary");
  open.autofocus = !tiles.length;
  return h(
    "div",
    { class: "picker stack" },
    pageHeading(t("console.pick"), null, [button(t("console.noLot"), askForModule), open]),
    tiles.length
      ? h("div", { class: "lots" }, tiles)
      : h("p", { class: "empty card" }, t("console.noLots")),
  );
}
