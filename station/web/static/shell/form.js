/** Forms: labelled fields, and sending what they hold. */

import { fill, h } from "./dom.js";
import { errorNote } from "./ui.js";

/** @import { Child } from "./dom.js" */
/** @typedef {Record<string, string | boolean>} Values by name; a checkbox gives true or false */

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
function labelled(label, control) {
  return h("label", { class: "field" }, h("span", {}, label), control);
}

/**
 * @param {string} label
 * @param {Record<string, unknown>} attributes the input's: name, value, required, inputmode...
 */
export function field(label, attributes) {
  return labelled(label, h("input", { autocomplete: "off", spellcheck: "false", ...attributes }));
}

/**
 * @param {string} label
 * @param {Record<string, unknown>} attributes the select's; `value` picks an option
 * @param {[value: string, text: string][]} options
 */
export function choice(label, { value: chosen, ...attributes }, options) {
  const items = options.map(([value, text]) =>
    h("option", { value, selected: value === chosen }, text),
  );
  return labelled(label, h("select", attributes, items));
}

/**
 * @param {Child} label
 * @param {Record<string, unknown>} attributes
 */
export function checkbox(label, attributes) {
  return h("label", { class: "check" }, h("input", { type: "checkbox", ...attributes }), label);
}

/**
 * @param {Child} label
 * @param {string} [look]
 */
export function submitButton(label, look = "primary") {
  return h("button", { type: "submit", class: `button ${look}` }, label);
}

/** @param {HTMLFormElement} element */
function valuesOf(element) {
  /** @type {NodeListOf<HTMLInputElement>} */
  const controls = element.querySelectorAll("[name]");
  return Object.fromEntries(
    [...controls].map(({ name, type, checked, value }) => [
      name,
      type === "checkbox" ? checked : value,
    ]),
  );
}

/**
 * Sends once at a time, and shows what `send` throws above the last child, which holds the buttons.
 * @param {(values: Values) => unknown} send
 * @param {...Child} children
 */
export function form(send, ...children) {
  const failure = h("div", { hidden: true });
  const element = h("form", { class: "stack" }, ...children.slice(0, -1), failure, children.at(-1));
  let sending = false;
  element.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (sending) return;
    sending = failure.hidden = true;
    try {
      await send(valuesOf(element));
    } catch (error) {
      fill(failure, errorNote(error));
      failure.hidden = false;
      failure.scrollIntoView({ block: "nearest" });
    }
    sending = false;
  });
  return element;
}
