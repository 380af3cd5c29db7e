/** The form that stands in for any page until the visitor may see it. */

import { ApiError } from "./api.js";
import { h } from "./dom.js";
import { field, form, submitButton } from "./form.js";
import { t } from "./i18n.js";
import { session, signIn } from "./session.js";

/** @type {Record<number, string>} */
const REFUSALS = { 401: "shell.wrongPassword", 429: "shell.throttled" };

/** @param {import("./form.js").Values} values */
async function trySignIn(values) {
  try {
    await signIn(values);
  } catch (error) {
    const key = error instanceof ApiError && REFUSALS[error.status];
    throw key ? new Error(t(key)) : error;
  }
}

function signInFields() {
  const password = { name: "password", type: "password", autocomplete: "current-password" };
  return [
    h("p", { class: "quiet" }, t(session.needs_password ? "shell.signInWhy" : "shell.nameWhy")),
    field(t("shell.name"), { name: "name", required: true, autofocus: true }),
    session.needs_password && field(t("shell.password"), { ...password, required: true }),
  ];
}

/** @param {() => unknown} then */
export function signInPage(then) {
  const send = (/** @type {import("./form.js").Values} */ values) => trySignIn(values).then(then);
  const title = h("h1", {}, t("shell.signIn"));
  const whole = form(send, title, signInFields(), submitButton(t("shell.signIn")));
  return h("div", { class: "card sign-in" }, whole);
}
