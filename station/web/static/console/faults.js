/** Faults to give the virtual jig's next unit. */

import { get, path } from "../shell/api.js";
import { ask } from "../shell/dialog.js";
import { h } from "../shell/dom.js";
import { choice, field } from "../shell/form.js";
import { t, tOr } from "../shell/i18n.js";

/**
 * Gives the faults chosen, which are those that were given if the operator cancels.
 * @param {string} module
 * @param {string[]} chosen
 */
export async function askForFaults(module, chosen) {
  /** @type {{faults: {example: string, meaning: string}[]}} */
  const { faults } = await get(path`/modules/${module}/faults`);
  const written = field(t("console.faultText"), { name: "faults", value: chosen.join(" ") });
  const onchange = (/** @type {Event} */ { target }) => {
    const input = /** @type {HTMLInputElement} */ (written.querySelector("input"));
    input.value = /** @type {HTMLSelectElement} */ (target).value;
  };
  /** @type {[string, string][]} */
  const options = faults.map(({ example, meaning }) => [
    example,
    `${example}: ${tOr(`fault.${example.split("=")[0]}`, meaning)}`,
  ]);
  const examples = choice(t("console.faultExamples"), { onchange, value: chosen[0] }, [
    ["", t("console.noFault")],
    ...options,
  ]);
  await ask({
    title: t("console.faultTitle"),
    body: [examples, written, h("p", { class: "quiet small" }, t("console.faultWhy"))],
    action: t("console.faultUse"),
    send: (values) => (chosen = String(values.faults).split(/\s+/).filter(Boolean)),
  });
  return chosen;
}
