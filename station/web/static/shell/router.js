/** Which page an address shows. Every view has an address of its own, which survives a reload. */

/** @import { Child } from "./dom.js" */

/**
 * @typedef {object} Visit
 * @property {Record<string, string>} params the path's ":name" segments, decoded
 * @property {URLSearchParams} query
 * @property {AbortSignal} signal aborted when the page is left
 */

/**
 * What a feature.js lists in `export const pages`.
 * @typedef {object} Page
 * @property {string} path as in "/lots/:lot"
 * @property {import("./session.js").Role} role the least that may see it
 * @property {(visit: Visit) => Child | Promise<Child>} render
 * @property {{label: string, order: number}} [nav] its message key and place in the bar
 */

const MOVED = "popstate";

/**
 * @param {string} address
 * @param {{replace?: boolean}} [options]
 */
export function navigate(address, { replace = false } = {}) {
  history[replace ? "replaceState" : "pushState"](null, "", address);
  scrollTo(0, 0);
  refresh();
}

/** Draws the page again, after something that it shows has changed. */
export function refresh() {
  dispatchEvent(new Event(MOVED));
}

/** @param {MouseEvent} event */
function followLink(event) {
  const link = event.target instanceof Element ? event.target.closest("a[href]") : null;
  const href = link?.getAttribute("href") ?? "";
  const plainClick = !event.ctrlKey && !event.metaKey && !event.shiftKey && !event.defaultPrevented;
  if (plainClick && /^\/(?!api\/|\/)/.test(href) && !link?.hasAttribute("target")) {
    event.preventDefault();
    navigate(href);
  }
}

/** @param {() => unknown} show called whenever the address changes */
export function startRouter(show) {
  addEventListener(MOVED, show);
  document.addEventListener("click", followLink);
}

/**
 * @param {string} pattern
 * @returns {Record<string, string> | null}
 */
function match(pattern) {
  const wanted = pattern.split("/");
  const given = location.pathname.split("/");
  if (wanted.length !== given.length) return null;
  /** @type {Record<string, string>} */
  const params = {};
  for (const [index, part] of wanted.entries()) {
    if (part.startsWith(":")) params[part.slice(1)] = decodeURIComponent(given[index]);
    else if (part !== given[index]) return null;
  }
  return params;
}

/** @param {Page[]} pages */
export function findPage(pages) {
  for (const page of pages) {
    const params = match(page.path);
    if (params) return { page, params };
  }
  return null;
}
