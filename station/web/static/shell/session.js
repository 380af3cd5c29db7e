/** Who is signed in, and what kind of station this is. */

import { get, post, remove } from "./api.js";

/** @typedef {"viewer" | "operator" | "engineer"} Role */

/** @type {(Role | null)[]} */
const ROLES = [null, "viewer", "operator", "engineer"];

export const session = {
  /** @type {string | null} */ user: null,
  /** @type {Role | null} */ role: null,
  needs_password: true,
  /** @type {"none" | "virtual" | "real"} */ jig: "none",
  /** @type {string[]} */ features: [],
};

export async function loadSession() {
  Object.assign(session, await get("/session"));
}

/** @param {Record<string, unknown>} credentials */
export async function signIn(credentials) {
  Object.assign(session, await post("/session", credentials));
}

export async function signOut() {
  await remove("/session");
  await loadSession();
}

/** @param {Role} role */
export function may(role) {
  return ROLES.indexOf(session.role) >= ROLES.indexOf(role);
}

/**
 * Whether to show what takes this role: an open station lets anyone in who gives a name.
 * @param {Role} role
 */
export function offers(role) {
  return may(role) || !session.needs_password;
}
