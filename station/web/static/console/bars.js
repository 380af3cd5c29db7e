/** The foot of the console: the serial field between tests, and the answers during one. */

import { askToClose } from "../lots/actions.js";
import { canClose } from "../lots/describe.js";
import { path, post } from "../shell/api.js";
import { fill, h } from "../shell/dom.js";
import { checkbox, submitButton } from "../shell/form.js";
import { t } from "../shell/i18n.js";
import { navigate } from "../shell/router.js";
import { session } from "../shell/session.js";
import { button } from "../shell/ui.js";
import { askForFaults } from "./faults.js";

/** @import { Choice, ChosenLot, State } from "./live.js" */
/** @typedef {(route: string, body?: object) => Promise<void>} Send which shows its own failure */

/** @param {ChosenLot} lot */
async function closeLot(lot) {
  if (!(await askToClose(lot))) return;
  navigate(path`/lots/${lot.uid}`);
  await post("/console/choice");
}

/**
 * Lasts as long as the page, so that a redraw never eats half a scan.
 * @param {Send} send
 * @param {(serial: string, faults: string[]) => boolean} start gives whether it took them
 */
export function scanBar(send, start) {
  const field = h("input", {
    "aria-label": t("lots.serial"),
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    autofocus: true,
  });
  /** @type {string[]} */
  let faults = [];
  let module = "";
  const faultButton = button(t("console.fault"), async () => {
    setFaults(await askForFaults(module, faults));
    field.focus();
  });
  const setFaults = (/** @type {string[]} */ chosen) => {
    faults = chosen;
    faultButton.className = `button fault virtual ${faults.length ? "primary" : ""}`;
    fill(faultButton, h("span", {}, faults.join(" ") || t("console.fault")));
  };
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    const serial = field.value.trim();
    field.value = "";
    if (start(serial, faults)) setFaults([]);
  };
  const more = h("div", { class: "row" });
  const element = h(
    "form",
    { class: "foot", onsubmit },
    field,
    submitButton(t("console.start")),
    more,
  );

  const show = (/** @type {Choice} */ choice, /** @type {ChosenLot | null} */ lot) => {
    const { numbering } = choice;
    const onchange = () => send("/console/choice", { ...choice, numbering: !numbering });
    module = choice.module;
    field.placeholder = numbering && lot ? lot.next_serial : t("console.scan");
    fill(
      more,
      lot && checkbox(t("console.numbering"), { checked: numbering, onchange }),
      session.jig === "virtual" && faultButton,
      button(t("console.changeLot"), () => send("/console/choice")),
      lot && canClose(lot) && button(t("lots.close"), () => closeLot(lot), "primary"),
    );
  };
  setFaults([]);
  return { element, field, show };
}

/**
 * @param {NonNullable<State["question"]>} question
 * @param {Send} send
 */
function answers({ id, kind, findings }, send) {
  const answer = (/** @type {boolean} */ yes) => () =>
    send("/console/answer", { question: id, yes });
  const noted = kind === "checklist" && findings.length > 0;
  const label = noted
    ? t("console.checklist.noted", { count: findings.length })
    : t(`console.${kind}.yes`);
  const look = kind === "checklist" && !noted ? "primary main good" : "primary main";
  const yes = button([label, h("kbd", {}, t("console.space"))], answer(true), look);
  yes.autofocus = true;
  return [yes, button(t(`console.${kind}.no`), answer(false))];
}

/**
 * @param {State} state
 * @param {Send} send
 */
export function busyBar({ test, question }, send) {
  const abort = [t("console.abort"), h("kbd", {}, "Esc")];
  const doing = question?.kind === "checklist" ? "console.look" : "console.onJig";
  return h(
    "div",
    { class: "foot" },
    h("div", { class: "on-jig" }, test && [h("small", {}, t(doing)), h("strong", {}, test.serial)]),
    question && answers(question, send),
    button(abort, () => send("/console/abort"), "bad"),
  );
}
