/** Where this jig's shift check stands, and beginning one. */

import { moduleChoice } from "../console/picker.js";
import { get, post } from "../shell/api.js";
import { ask } from "../shell/dialog.js";
import { h } from "../shell/dom.js";
import { field, form, submitButton } from "../shell/form.js";
import { formatTime, t } from "../shell/i18n.js";
import { navigate, refresh } from "../shell/router.js";
import { may, session } from "../shell/session.js";
import { button, card, facts, note } from "../shell/ui.js";
import { lotsTable, studyAddress } from "./parts.js";

/** @param {object} values */
async function begin(values) {
  navigate(studyAddress(await post("/shift-check", values)));
}

function askForBaseline() {
  const title = t("qualify.newBaseline");
  const reason = field(t("lots.reason"), { name: "new_baseline", required: true });
  const body = [h("p", {}, t("qualify.newBaseline.why")), reason];
  return ask({ title, body, action: title, send: begin });
}

/** @param {boolean} on */
async function tryOnVirtualJig(on) {
  const title = t(on ? "qualify.try" : "qualify.untry");
  const body = on ? [await moduleChoice()] : [];
  const send = (/** @type {object} */ values) => post("/shift-check/try", values);
  if (await ask({ title, body, action: title, send })) refresh();
}

/** @param {AbortSignal} signal */
export async function shiftCard(signal) {
  if (session.jig === "none") return null;
  const shift = await get("/shift-check", {}, signal);
  const off = shift.state === "off";
  const buttons = [
    !off && may("operator") && submitButton(t("qualify.runCheck")),
    !off && may("engineer") && button(t("qualify.newBaseline"), askForBaseline),
    shift.virtual &&
      may("engineer") &&
      button(t(off ? "qualify.try" : "qualify.untry"), () => tryOnVirtualJig(off)),
  ];
  return [
    card(
      null,
      note(off ? "info" : shift.blocks ? "bad" : "good", t(`qualify.shift.${shift.state}`)),
      facts([
        [t("qualify.stage.known-good"), shift.good],
        [t("qualify.stage.known-bad"), shift.bad],
        [t("qualify.lastGood"), shift.last_good_at && formatTime(shift.last_good_at)],
        [t("qualify.dueAt"), shift.due_at && formatTime(shift.due_at)],
      ]),
      form(begin, h("div", { class: "row" }, buttons)),
    ),
    shift.lots.length > 0 && card(t("qualify.lotsSince"), lotsTable(shift.lots)),
  ];
}
