/** Questions that cover the page. Escape closes them. */

import { h } from "./dom.js";
import { form, submitButton } from "./form.js";
import { t } from "./i18n.js";
import { button } from "./ui.js";

/**
 * Stays open, showing the error, until `send` succeeds. Gives whether it did.
 * @param {object} question
 * @param {string} question.title
 * @param {import("./dom.js").Leaf[]} question.body text and fields
 * @param {string} question.action the button's label
 * @param {(values: import("./form.js").Values) => unknown} question.send
 * @returns {Promise<boolean>}
 */
export function ask({ title, body, action, send }) {
  const dialog = h("dialog", { "aria-label": title });
  const cancel = button(t("shell.cancel"), () => dialog.close());
  const submit = submitButton(action);
  const buttons = h("div", { class: "row end" }, cancel, submit);
  const sendAndClose = async (/** @type {import("./form.js").Values} */ values) => {
    await send(values);
    dialog.close("sent");
  };
  dialog.append(form(sendAndClose, h("h2", {}, title), body, buttons));
  document.body.append(dialog);
  dialog.showModal();
  if (!dialog.querySelector("input, select")) submit.focus();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "sent");
    });
  });
}
