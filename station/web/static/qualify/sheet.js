/** A first article's sheet, and the engineer's decision on it. */

import { sentence, wording } from "../lots/describe.js";
import { post } from "../shell/api.js";
import { ask } from "../shell/dialog.js";
import { h } from "../shell/dom.js";
import { checkbox, field, form, submitButton } from "../shell/form.js";
import { t, tOr } from "../shell/i18n.js";
import { refresh } from "../shell/router.js";
import { may } from "../shell/session.js";
import { button, card } from "../shell/ui.js";
import { keyedTable, standing, studyRoute } from "./parts.js";

/** @import { Result } from "./parts.js" */

/** @param {Result} line */
function nameOf({ key, label, title }) {
  return label ? tOr(`measurement.${key}`, sentence(wording(label))) : wording(title);
}

/** @param {Result} line */
function foundOf({ values, unit, note }) {
  const figures = values?.length && `${values.join("; ")} ${unit}`;
  return [figures, note].filter(Boolean).join(": ");
}

/** @param {Result} line */
function answerField(line) {
  const takesWords = !("unit" in line) && line.how !== "document";
  return h("input", {
    name: line.key,
    "aria-label": nameOf(line),
    autocomplete: "off",
    placeholder: takesWords ? "pass, ng, n/a" : line.unit,
    list: takesWords && "qualify-answers",
  });
}

/**
 * @param {Result[]} lines
 * @param {boolean} editable
 */
function section(lines, editable) {
  const house = (/** @type {Result} */ { expected, source }) =>
    expected && source?.startsWith("house") && h("span", { class: "quiet" }, t("qualify.house"));
  /** @type {Parameters<typeof keyedTable>[1]} */
  const columns = [
    "item",
    ["what", nameOf],
    ["expected", (line) => [line.expected, " ", house(line)]],
    ["found", foundOf],
    ["result", ({ result }) => standing(result)],
  ];
  if (editable) columns.push(["answer", (line) => line.enterable && answerField(line)]);
  return card(wording(lines[0].section ?? ""), keyedTable(lines, columns));
}

/**
 * @param {Result} study
 * @param {"approve" | "reject"} action
 */
function decisionButton(study, action) {
  const title = t(`qualify.${action}`);
  const deviates = action === "approve" && study.lines_failed > 0;
  const decide = async () => {
    const body = [
      deviates && checkbox(t("qualify.deviation"), { name: "deviation", required: true }),
      field(t("lots.reason"), { name: "reason", required: deviates || action === "reject" }),
    ];
    const send = (/** @type {object} */ values) => post(`${studyRoute(study)}/${action}`, values);
    if (await ask({ title, body, action: title, send })) refresh();
  };
  return may("engineer") && button(title, decide, action === "reject" ? "bad" : "");
}

/** @param {Result} study */
export function sheet(study) {
  /** @type {Result[]} */
  const lines = study.lines;
  const open = study.status === "open";
  const editable = open && may("operator");
  const sections = [...new Set(lines.map((line) => line.section))].map((name) =>
    section(
      lines.filter((line) => line.section === name),
      editable,
    ),
  );
  const save = async (/** @type {Result} */ values) => {
    const given = Object.entries(values).filter(([, answer]) => answer.trim());
    await post(`${studyRoute(study)}/enter`, { set: Object.fromEntries(given) });
    refresh();
  };
  const answers = ["pass", "ng: ", "n/a: "].map((value) => h("option", { value }));
  const buttons = [
    editable && submitButton(t("qualify.save")),
    open && !study.lines_open && decisionButton(study, "approve"),
    study.status !== "rejected" && decisionButton(study, "reject"),
  ];
  return form(
    save,
    editable && h("p", { class: "quiet" }, t("qualify.sheet.why")),
    h("datalist", { id: "qualify-answers" }, answers),
    h("div", { class: "stack qualify-sheet" }, sections),
    h("div", { class: "row" }, buttons),
  );
}
