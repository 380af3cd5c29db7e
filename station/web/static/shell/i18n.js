/** Messages, from each feature's en.json and zh.json, and figures and dates to go with them. */

const STORAGE_KEY = "lcdqc.language";
const LOCALES = { en: "en", zh: "zh-Hans" };
const NOTHING = "–";

/** @type {Map<string, string>} */
const messages = new Map();

/** @returns {keyof LOCALES} */
export function language() {
  return (localStorage.getItem(STORAGE_KEY) ?? navigator.language).startsWith("zh") ? "zh" : "en";
}

export function switchLanguage() {
  localStorage.setItem(STORAGE_KEY, language() === "en" ? "zh" : "en");
}

/**
 * Takes up the language now chosen. The station's and the tables' own terms are English, so only
 * other languages have a file of those.
 * @param {string[]} features
 */
export async function loadMessages(features) {
  const names = ["shell", ...features].map((name) => `${name}/${language()}`);
  if (language() !== "en") names.push(`shell/terms.${language()}`);
  const files = await Promise.all(
    names.map(async (name) => (await fetch(`/static/${name}.json`)).json()),
  );
  messages.clear();
  for (const [key, text] of files.flatMap(Object.entries)) messages.set(key, text);
  document.documentElement.lang = LOCALES[language()];
}

/**
 * The message, with each {name} filled in. A missing one is reported, which fails the tests.
 * @param {string} key
 * @param {Record<string, string | number>} [values]
 */
export function t(key, values = {}) {
  const message = messages.get(key);
  if (message === undefined) console.error(`there is no message ${key}`);
  return (message ?? key).replace(/\{(\w+)\}/g, (_, name) => String(values[name] ?? NOTHING));
}

/**
 * For what users may add to, such as a module's tables: the message, or else their own text.
 * @param {string} key
 * @param {string} fallback
 */
export function tOr(key, fallback) {
  return messages.get(key) ?? fallback;
}

/**
 * @param {number | null | undefined} value
 * @param {number} [places] else up to four significant digits, and whole numbers whole
 */
export function formatNumber(value, places) {
  if (value === null || value === undefined) return NOTHING;
  /** @type {Intl.NumberFormatOptions} */
  let digits = { minimumFractionDigits: places ?? 0, maximumFractionDigits: places ?? 0 };
  if (places === undefined && Math.abs(value) < 1000) digits = { maximumSignificantDigits: 4 };
  return value.toLocaleString(LOCALES[language()], digits);
}

/**
 * @param {number | null | undefined} fraction from 0 to 1
 * @param {number} [places]
 */
export function formatPercent(fraction, places = 1) {
  return typeof fraction === "number" ? `${formatNumber(fraction * 100, places)} %` : NOTHING;
}

/**
 * "2026-03-01 16:30", in the browser's time zone.
 * @param {string | null | undefined} timestamp
 */
export function formatTime(timestamp) {
  if (!timestamp) return NOTHING;
  const time = new Date(timestamp);
  time.setUTCMinutes(time.getUTCMinutes() - time.getTimezoneOffset());
  return time.toISOString().slice(0, 16).replace("T", " ");
}
