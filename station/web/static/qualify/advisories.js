/** What other features' pages show of qualification. */

import { get, path } from "../shell/api.js";
import { h } from "../shell/dom.js";
import { t } from "../shell/i18n.js";
import { linkButton, note } from "../shell/ui.js";
import { studyAddress } from "./parts.js";

/**
 * A warning if the lot's part has no approved first article.
 * @param {{uid: string, module: string}} lot
 * @param {AbortSignal} signal
 */
export async function firstArticleNote({ uid, module }, signal) {
  const { approved } = await get(path`/lots/${uid}/first-article`, {}, signal);
  const link = h("a", { href: "/qualify/first-article" }, t("qualify.first-article"));
  return !approved && note("warn", t("qualify.unapproved", { module }), " ", link);
}

/**
 * For the console between units: why testing is blocked, or else the lot's warning.
 * @param {{uid: string, module: string}?} lot
 * @param {AbortSignal} signal
 */
export async function consoleNote(lot, signal) {
  /* Whatever keeps the check from being read also refuses the next unit, and says so then. */
  const shift = await get("/shift-check", {}, signal).catch(() => ({}));
  if (!shift.blocks) return lot && firstArticleNote(lot, signal);
  const link = h("a", { href: "/qualify/shift-check" }, t("qualify.shift-check"));
  return note("bad", t(`qualify.shift.${shift.state}`), " ", link);
}

/** @param {object} record the way back, if it was made for a study */
export function backToStudy(record) {
  const study = Reflect.get(record, "study");
  return study && h("p", {}, linkButton(t("qualify.back"), studyAddress(study)));
}
