/** What the dashboards' pages have in common: their head, their filters and their panels. */

import { h } from "../shell/dom.js";
import { choice, field, form, submitButton } from "../shell/form.js";
import { t } from "../shell/i18n.js";
import { navigate } from "../shell/router.js";
import { linkButton, pageHeading, status } from "../shell/ui.js";

/** @import { Child } from "../shell/dom.js" */
/** @import { Row, Scope, Values } from "./scope.js" */

/** The address of the tab last followed, which keeps the focus once the page is drawn again. */
let followedTab = "";

/** @param {Scope} scope */
export function backToSupplier(scope) {
  const href = scope.link("/suppliers/overview");
  return scope.supplier && h("a", { href, class: "no-print" }, `← ${scope.supplier}`);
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
  const own = scope.sources.filter(({ supplier }) => ["", supplier].includes(scope.supplier));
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
  const row = h("div", { class: "row" }, tools);
  const head = h("header", { class: "heading" }, h("h2", {}, title), row);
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
    followedTab = href;
    navigate(href);
    scrollTo(0, top);
  };
  const links = options.map(({ text, href, current }) => {
    const onclick = (/** @type {MouseEvent} */ event) => follow(event, href);
    const autofocus = current && href === followedTab;
    if (autofocus) followedTab = "";
    return h("a", { href, "aria-current": current && "true", autofocus, onclick }, text);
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
