/** What a dashboard shows: the filters in its address, and the head of the page that sets them. */

import { apiUrl, get, withQuery } from "../shell/api.js";
import { h } from "../shell/dom.js";
import { choice, field, form, submitButton } from "../shell/form.js";
import { t } from "../shell/i18n.js";
import { navigate } from "../shell/router.js";
import { linkButton, pageHeading, status } from "../shell/ui.js";

/** @import { Child } from "../shell/dom.js" */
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

/**
 * @param {Scope} scope
 * @param {string} view
 * @param {Values} [more]
 */
export function csvButton(scope, view, more) {
  return linkButton("CSV", scope.download(view, { ...more, format: "csv" }), "compact");
}

/**
 * Says which history is shown, and offers the other where it has data.
 * @param {Scope} scope
 * @param {string} title
 * @param {Child} [actions]
 */
export function heading(scope, title, actions) {
  const [shown, other] = scope.virtual ? ["virtual", "real"] : ["real", "virtual"];
  const href = scope.here({ virtual: 1 - scope.virtual });
  const history = [
    status(scope.virtual ? "virtual" : "info", t(`dashboards.history.${shown}`)),
    scope.hasOtherHistory && h("a", { class: "small no-print", href }, t(`dashboards.to.${other}`)),
  ];
  return pageHeading(title, history, actions);
}

/**
 * @param {Scope} scope
 * @param {"supplier" | "module"} name
 * @param {Row[]} sources
 * @param {boolean} required
 */
function picker(scope, name, sources, required) {
  const value = scope[name];
  const names = new Set([...sources.map((source) => String(source[name])), value].filter(Boolean));
  /** @type {[string, string][]} */
  const options = [...names].sort().map((text) => [text, text]);
  if (!required) options.unshift(["", t("dashboards.all")]);
  return choice(t(`dashboards.${name}`), { name, value }, options);
}

/**
 * @param {Scope} scope
 * @param {("supplier" | "module")[]} [required] those that the page cannot do without
 */
export function filterBar(scope, required = []) {
  const own = scope.sources.filter(({ supplier }) => !scope.supplier || supplier === scope.supplier);
  const bar = form(
    (values) => navigate(scope.here(/** @type {Values} */ (values))),
    picker(scope, "supplier", scope.sources, required.includes("supplier")),
    picker(scope, "module", own, required.includes("module")),
    field(t("dashboards.from"), { name: "from", type: "date", value: scope.from }),
    field(t("dashboards.to"), { name: "to", type: "date", value: scope.to }),
    submitButton(t("dashboards.apply"), "compact"),
  );
  bar.className = "dash-filters";
  return bar;
}

/**
 * A card with its tools beside its title.
 * @param {Child} title
 * @param {Child} tools
 * @param {...Child} children
 */
export function panel(title, tools, ...children) {
  const head = h("header", { class: "heading" }, h("h2", {}, title), h("div", { class: "row" }, tools));
  return h("section", { class: "card dash-panel" }, head, ...children);
}

/**
 * Links of which one is in force. Following one keeps the place on the page.
 * @param {string} label
 * @param {{text: string, href: string, current: boolean}[]} options
 */
export function tabs(label, options) {
  const follow = (/** @type {MouseEvent} */ event, /** @type {string} */ href) => {
    const top = scrollY;
    event.preventDefault();
    navigate(href);
    scrollTo(0, top);
  };
  const links = options.map(({ text, href, current }) => {
    const onclick = (/** @type {MouseEvent} */ event) => follow(event, href);
    return h("a", { href, "aria-current": current && "true", onclick }, text);
  });
  return h("div", { class: "dash-tabs", role: "group", "aria-label": label }, links);
}

/** @param {...Child} text */
export function footnote(...text) {
  return h("p", { class: "quiet small" }, ...text);
}

/** @param {string} [text] */
export function empty(text = t("shell.noData")) {
  return h("p", { class: "empty" }, text);
}
