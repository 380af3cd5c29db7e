/** The visual checklist on one screen: a tile for each item, to pick where it is at fault. */

import { findingSize, wording } from "../lots/describe.js";
import { post } from "../shell/api.js";
import { ask } from "../shell/dialog.js";
import { h } from "../shell/dom.js";
import { choice, field } from "../shell/form.js";
import { t, tOr } from "../shell/i18n.js";
import { button, note, shape, status } from "../shell/ui.js";

/** @import { Finding } from "../lots/types.js" */
/** @import { Line, Question } from "./live.js" */

const SIZES = ["length_mm", "width_mm", "depth_mm"];
const PLACE = ["x_mm", "y_mm"];
const KINDS_WITH_DEPTH = /chip$/;

/**
 * @param {Question} question
 * @param {object[]} findings all that are to stand
 */
function noteFindings(question, findings) {
  return post("/console/findings", { question: question.id, findings });
}

/** @param {Line} line */
function sizeFields({ sized_kinds: kinds }) {
  if (!kinds.length) return [];
  const deep = kinds.some((kind) => KINDS_WITH_DEPTH.test(kind));
  const input = (/** @type {string} */ name) =>
    field(t(`console.${name}`), { name, inputmode: "decimal" });
  const which = choice(
    t("console.kind"),
    { name: "kind" },
    kinds.map((kind) => [kind, t(`kind.${kind}`)]),
  );
  which.hidden = kinds.length === 1;
  const names = [...SIZES.slice(0, deep ? 3 : 2), ...PLACE];
  const help = h("p", { class: "quiet small" }, t("console.sizesWhy"));
  return [which, h("div", { class: "size-fields" }, names.map(input)), help];
}

/** @param {Finding} finding */
function notedLine(finding) {
  const judged = finding.class
    ? status("bad", t(`class.${finding.class}`))
    : status("good", t("lots.allowed"));
  return h("span", {}, judged, " ", t(`kind.${finding.kind}`), " ", findingSize(finding));
}

/**
 * @param {Question} question
 * @param {Line} line
 * @param {Finding[]} noted under this line
 */
function askAbout(question, line, noted) {
  const takeBack = async () => {
    document.querySelector("dialog")?.close();
    await noteFindings(
      question,
      question.findings.filter((found) => !noted.includes(found)),
    );
  };
  const earlier = h(
    "div",
    { class: "row" },
    noted.map(notedLine),
    button(t("console.takeBack"), takeBack),
  );
  return ask({
    title: `${line.item} ${wording(line.title)}`,
    body: [h("p", {}, wording(line.criterion)), ...sizeFields(line), noted.length > 0 && earlier],
    action: t("console.noteDefect"),
    send: (values) => {
      const measured = [...SIZES, ...PLACE].some((name) => values[name]);
      const entry = { item: line.item, ...(measured && values) };
      return noteFindings(question, [...question.findings, entry]);
    },
  });
}

/**
 * The judge files a sized finding under its own item, which need not be on this list.
 * @param {Question} question
 * @param {Line} line
 */
function notedUnder({ lines, findings }, line) {
  const home = (/** @type {Finding} */ finding) =>
    lines.find(({ item }) => item === finding.item) ??
    lines.find(({ sized_kinds }) => sized_kinds.includes(finding.kind));
  return findings.filter((finding) => home(finding) === line);
}

/**
 * @param {Question} question
 * @param {Line} line
 */
function tile(question, line) {
  const noted = notedUnder(question, line);
  const tone = noted.some((finding) => finding.class) ? "bad" : "warn";
  const onclick = () => askAbout(question, line, noted);
  return h(
    "button",
    { type: "button", class: noted.length ? `noted ${tone}` : null, onclick },
    h("strong", {}, noted.length > 0 && shape(tone), `${line.item} ${wording(line.title)}`),
    h("span", {}, wording(line.criterion)),
  );
}

/** @param {Question} question */
export function checklistStage(question) {
  const count = question.lines.length;
  const density = count > 24 ? "dense" : count > 15 ? "medium" : "roomy";
  const checks = question.handed_over.map((name) => tOr(`check.${name}`, name)).join(", ");
  const tiles = question.lines.map((line) => tile(question, line));
  return h(
    "div",
    { class: "checklist" },
    checks && note("warn", t("console.handedOver", { checks })),
    h("div", { class: `tiles ${density}`, role: "group", "aria-label": t("console.look") }, tiles),
  );
}
