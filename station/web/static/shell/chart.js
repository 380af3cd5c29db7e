/** Chart.js 3, fetched when a page first needs it and dressed in the design's tokens. */

import { h } from "./dom.js";

const LIBRARY = "/static/chart.min.js";

/** @param {string} name of a token in tokens.css, as in "series-1" */
export function token(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/**
 * @param {string} description what it shows, for those who cannot see it
 * @param {object} config as `new Chart` takes it
 * @param {AbortSignal} signal the page's: the chart ends with it
 */
export async function chart(description, config, signal) {
  await import(LIBRARY);
  signal.throwIfAborted();
  const Chart = Reflect.get(globalThis, "Chart");
  Object.assign(Chart.defaults, {
    animation: false,
    maintainAspectRatio: false,
    color: token("quiet"),
    borderColor: token("muted-wash"),
  });
  Chart.defaults.font.family = token("font");
  const canvas = h("canvas", { role: "img", "aria-label": description });
  const holder = h("div", { class: "chart" }, canvas);
  const drawn = new Chart(canvas, config);
  signal.addEventListener("abort", () => drawn.destroy());
  return holder;
}
