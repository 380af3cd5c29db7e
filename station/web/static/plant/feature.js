// The bar's badge: what is waiting for the plant's database, or for the hook.
import { get } from "../shell/api.js";
import { fill, h } from "../shell/dom.js";
import { formatNumber, formatTime, t } from "../shell/i18n.js";
import { card, facts, note, pageHeading, status } from "../shell/ui.js";

const REFRESH_MS = 3000;

/**
 * @typedef {object} State
 * @property {boolean} in_use
 * @property {boolean} is_plant
 * @property {number} entries_waiting
 * @property {number} records_waiting
 * @property {number} pictures_waiting
 * @property {string | null} synced_at
 * @property {string | null} failure
 * @property {number} hooks_failed
 */

/** @type {import("../shell/router.js").Page[]} */
export const pages = [{ path: "/sync", role: "viewer", render: syncPage }];

/**
 * Keeps an element filled from the state, until the visit ends.
 * @param {HTMLElement} element
 * @param {(state: State) => import("../shell/dom.js").Child} describe
 * @param {AbortSignal} signal
 */
function follow(element, describe, signal) {
  let shown = "";
  async function update() {
    const state = await get("/sync", {}, signal).catch(() => null);
    if (signal.aborted) return;
    if (JSON.stringify(state) !== shown) fill(element, state && describe(state));
    shown = JSON.stringify(state);
    setTimeout(update, REFRESH_MS);
  }
  update();
  return element;
}

/** @param {State} state */
function syncStatus(state) {
  if (state.is_plant) return status("info", t("plant.isPlant"));
  if (!state.in_use) return null;
  const waiting = Math.max(state.records_waiting || state.entries_waiting, state.pictures_waiting);
  const words = t("plant.waiting", { count: formatNumber(waiting) });
  if (state.failure) return status("warn", waiting ? words : t("plant.failing"));
  return waiting ? status("info", words) : status("good", t("plant.synced"));
}

/** @param {State} state */
function summary(state) {
  const failed = state.hooks_failed;
  const parts = [
    syncStatus(state),
    failed > 0 && status("bad", t("plant.hooks", { count: formatNumber(failed) })),
  ].filter(Boolean);
  return parts.length > 0 && h("a", { href: "/sync", title: t("plant.title") }, parts);
}

/** @param {AbortSignal} signal */
export function badge(signal) {
  return follow(h("span", { class: "plant-badge" }), summary, signal);
}

/** @param {State} state */
function syncCard(state) {
  if (state.is_plant) return note("info", t("plant.isPlantHelp"));
  if (!state.in_use) return note("info", t("plant.notInUse"));
  return card(
    null,
    facts([
      [t("plant.records"), formatNumber(state.records_waiting)],
      [t("plant.events"), formatNumber(state.entries_waiting - state.records_waiting)],
      [t("plant.pictures"), formatNumber(state.pictures_waiting)],
      [t("plant.syncedAt"), state.synced_at ? formatTime(state.synced_at) : t("plant.never")],
    ]),
  );
}

/** @param {State} state */
function details(state) {
  return [
    state.failure && note("warn", t("plant.failure", { reason: state.failure })),
    state.hooks_failed > 0 && note("bad", t("plant.hooksHelp", { count: state.hooks_failed })),
    syncCard(state),
  ];
}

/** @param {import("../shell/router.js").Visit} visit */
function syncPage({ signal }) {
  return [pageHeading(t("plant.title")), follow(h("div", { class: "stack" }), details, signal)];
}
