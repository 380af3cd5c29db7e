/** What people put their names to: closing a lot, and an engineer's decisions. */

import { path, post } from "../shell/api.js";
import { ask } from "../shell/dialog.js";
import { h } from "../shell/dom.js";
import { field } from "../shell/form.js";
import { formatTime, t } from "../shell/i18n.js";
import { refresh } from "../shell/router.js";
import { may } from "../shell/session.js";
import { button, note, outcome } from "../shell/ui.js";

/**
 * Gives whether it was closed.
 * @param {import("./types.js").Lot} lot
 */
export function askToClose(lot) {
  const decision = outcome(lot.decision === "rejected" ? "rejected" : "accepted");
  const reason = field(t("lots.reason"), { name: "reason", required: true, maxlength: 160 });
  return ask({
    title: t("lots.closeTitle", { lot: lot.id }),
    body: [
      h("p", {}, t("lots.closeAs"), " ", decision),
      h("p", {}, t("lots.closeWhy")),
      ...(lot.doubt ? [note("warn", t("lots.doubt", { doubt: lot.doubt })), reason] : []),
    ],
    action: t("lots.close"),
    send: (given) => post(path`/lots/${lot.uid}/close`, given),
  });
}

/**
 * A button, for engineers alone, that asks for a reason and records the decision.
 * @param {string} action its label is the message lots.ACTION, and lots.ACTION.why explains it
 * @param {string} route
 * @param {{values?: object, fields?: () => HTMLElement}} [more] to send, and to ask for
 */
export function decisionButton(action, route, { values, fields } = {}) {
  const label = t(`lots.${action}`);
  const decide = async () => {
    const reason = field(t("lots.reason"), { name: "reason", required: true, maxlength: 160 });
    const body = [h("p", {}, t(`lots.${action}.why`)), fields?.(), reason];
    const send = (/** @type {object} */ given) => post(route, { ...values, ...given });
    if (await ask({ title: label, body, action: label, send })) refresh();
  };
  return may("engineer") && button(label, decide);
}

/**
 * @param {string} what
 * @param {import("./types.js").Remark | null} remark
 */
export function remarkNote(what, remark) {
  if (!remark) return null;
  const who = h("span", { class: "quiet" }, `(${remark.by}, ${formatTime(remark.at)})`);
  return note("info", h("strong", {}, what), " · ", remark.reason, " ", who);
}
