/** Loads the features, and draws the bar, the banner and the page that the address names. */

import { fill, focusWithin, h } from "./dom.js";
import { loadMessages, switchLanguage, t } from "./i18n.js";
import { findPage, navigate, refresh, startRouter } from "./router.js";
import { loadSession, may, offers, session, signOut } from "./session.js";
import { signInPage } from "./sign_in.js";
import { errorNote, note } from "./ui.js";

/**
 * What a feature.js exports. Beside it stand en.json, zh.json and style.css.
 * @typedef {object} Feature
 * @property {import("./router.js").Page[]} [pages]
 * @property {(signal: AbortSignal) => import("./dom.js").Leaf} [badge] for the bar, on every page
 */

/** @type {Feature[]} */
let features = [];
let visit = new AbortController();

const bar = h("header", { class: "bar" });
const banner = h("div", { role: "note", hidden: true });
const main = h("main", { tabindex: -1 });

function pages() {
  return features.flatMap((feature) => feature.pages ?? []);
}

function navigation() {
  return pages()
    .flatMap(({ path, role, nav }) => (nav && offers(role) ? [{ path, ...nav }] : []))
    .sort((a, b) => a.order - b.order);
}

async function changeLanguage() {
  switchLanguage();
  await loadMessages(session.features);
  refresh();
}

async function leave() {
  await signOut();
  navigate("/");
}

/** An open station shows its pages to anyone, and takes a name from those who want to act. */
function giveName() {
  visit.abort();
  fill(main, signInPage(refresh));
  focusWithin(main);
}

function accountButton() {
  const who = h("span", { class: "who" }, session.user);
  if (session.user) return h("button", { type: "button", onclick: leave }, who, t("shell.signOut"));
  return session.role && h("button", { type: "button", onclick: giveName }, t("shell.signIn"));
}

/** @param {AbortSignal} signal */
function drawFrame(signal) {
  const links = navigation().map(({ path, label }) => {
    const current = `${location.pathname}/`.startsWith(`${path}/`);
    return h("a", { href: path, "aria-current": current && "page" }, t(label));
  });
  const icon = h("img", { src: "/static/shell/icon.svg", alt: "" });
  fill(
    bar,
    h("span", { class: "brand" }, icon, h("span", {}, "lcdqc")),
    h("nav", {}, links),
    h("div", { class: "badges" }, may("viewer") && features.map(({ badge }) => badge?.(signal))),
    h("button", { type: "button", onclick: changeLanguage }, t("shell.otherLanguage")),
    accountButton(),
  );
  const virtual = session.jig === "virtual";
  banner.className = virtual ? "banner virtual" : "banner muted no-print";
  banner.textContent = t(virtual ? "shell.virtual" : "shell.noJig");
  banner.hidden = session.jig === "real";
}

/** @param {AbortSignal} signal */
function renderPage(signal) {
  if (!session.role) return signInPage(refresh);
  const found = findPage(pages());
  if (!found) return note("warn", t("shell.notFound"));
  if (!may(found.page.role)) {
    return session.user ? note("warn", t("shell.notAllowed")) : signInPage(refresh);
  }
  const query = new URLSearchParams(location.search);
  return found.page.render({ params: found.params, query, signal });
}

async function show() {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const [home] = navigation();
  if (location.pathname === "/" && home) history.replaceState(null, "", home.path);
  document.querySelector("dialog")?.close();
  drawFrame(signal);
  main.ariaBusy = "true";
  let content;
  try {
    content = await renderPage(signal);
  } catch (error) {
    content = errorNote(error);
  }
  if (signal.aborted) return;
  const focused = document.activeElement?.id;
  fill(main, content);
  main.ariaBusy = "false";
  document.title = [main.querySelector("h1")?.textContent, "lcdqc"].filter(Boolean).join(" · ");
  /* A filter that has an id keeps the focus when it redraws its page. */
  focusWithin((focused && document.getElementById(focused)) || main);
}

/**
 * @param {string} name
 * @returns {Promise<Feature>}
 */
async function loadFeature(name) {
  const style = h("link", { rel: "stylesheet", href: `/static/${name}/style.css` });
  const styled = new Promise((resolve) => (style.onload = style.onerror = resolve));
  document.head.append(style);
  return (await Promise.all([import(`/static/${name}/feature.js`), styled]))[0];
}

document.body.append(bar, banner, main);
try {
  await loadMessages([]);
  await loadSession();
  [features] = await Promise.all([
    Promise.all(session.features.map(loadFeature)),
    loadMessages(session.features),
  ]);
  startRouter(show);
  addEventListener("signedout", () => loadSession().then(refresh));
  await show();
} catch (error) {
  fill(main, errorNote(error));
}
