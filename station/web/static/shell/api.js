/** The server's JSON routes, which docs/api.md describes. */

import { t } from "./i18n.js";

const UNAUTHORIZED = 401;

export class ApiError extends Error {
  /**
   * @param {string} message
   * @param {number} status 0 where the server could not be reached
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * Escapes what is put into a path: path`/lots/${name}`.
 * @param {TemplateStringsArray} parts
 * @param {...(string | number)} values
 */
export function path(parts, ...values) {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

/** @typedef {URLSearchParams | Record<string, string | number | null | undefined>} Query */

/**
 * Adds those of the values that are not empty.
 * @param {string} address
 * @param {Query} [query]
 */
export function withQuery(address, query = {}) {
  const values = query instanceof URLSearchParams ? [...query] : Object.entries(query);
  const given = values.filter(([, value]) => (value ?? "") !== "");
  const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return text ? `${address}?${text}` : address;
}

/**
 * A route's whole address, for a link or a picture.
 * @param {string} route as in "/lots"
 * @param {Query} [query]
 */
export function apiUrl(route, query) {
  return withQuery(`/api/v1${route}`, query);
}

/**
 * @param {string} url
 * @param {RequestInit} options
 * @returns {Promise<any>}
 */
async function call(url, options) {
  let response, body;
  try {
    response = await fetch(url, options);
    body = await response.json();
  } catch (error) {
    throw options.signal?.aborted ? error : new ApiError(t("shell.unreachable"), 0);
  }
  if (response.status === UNAUTHORIZED && url !== apiUrl("/session")) {
    dispatchEvent(new Event("signedout"));
  }
  if (!response.ok) throw new ApiError(body.error, response.status);
  return body;
}

/**
 * @param {string} route
 * @param {Query} [query]
 * @param {AbortSignal} [signal]
 */
export function get(route, query, signal) {
  return call(apiUrl(route, query), { signal });
}

/**
 * @param {string} route
 * @param {object} [body]
 */
export function post(route, body = {}) {
  const headers = { "Content-Type": "application/json" };
  return call(apiUrl(route), { method: "POST", headers, body: JSON.stringify(body) });
}

/** @param {string} route */
export function remove(route) {
  return call(apiUrl(route), { method: "DELETE" });
}
