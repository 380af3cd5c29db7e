/** What a dashboard shows: the filters in its address. */

import { apiUrl, get, withQuery } from "../shell/api.js";

/** @typedef {Record<string, string | number | null | undefined>} Values */
/** @typedef {Record<string, any>} Row one of a view's, as docs/dashboards.md describes them */
/** @typedef {Awaited<ReturnType<typeof openScope>>} Scope */

/** @param {import("../shell/router.js").Visit} visit */
export async function openScope({ query, signal }) {
  const sources = await get("/dashboards/sources", { virtual: query.get("virtual") }, signal);
  const virtual = Number(sources.virtual);
  const [supplier, module, from, to] = ["supplier", "module", "from", "to"].map(
    (name) => query.get(name) ?? "",
  );
  const filters = { supplier, module, from, to, virtual };
  return {
    ...filters,
    signal,
    /** @type {Row[]} each supplier's modules, whatever the filters */
    sources: sources.rows,
    hasOtherHistory: Boolean(sources.has_other_history),
    /** @type {(view: string, more?: Values) => Promise<Row>} */
    get: (view, more) => get(`/dashboards/${view}`, { ...filters, ...more }, signal),
    /** @type {(view: string, more?: Values) => string} */
    download: (view, more) => apiUrl(`/dashboards/${view}`, { ...filters, ...more }),
    /** @type {(page: string, more?: Values) => string} another page under the same filters */
    link: (page, more) => withQuery(page, { ...filters, ...more }),
    /** @type {(more: Values) => string} this page, with some of its query changed */
    here: (more) =>
      withQuery(location.pathname, { ...Object.fromEntries(query), virtual, ...more }),
  };
}
