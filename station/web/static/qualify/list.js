/** The studies of one kind, and opening another. */

import { moduleChoice } from "../console/picker.js";
import { wording } from "../lots/describe.js";
import { get, path, post } from "../shell/api.js";
import { ask } from "../shell/dialog.js";
import { fill, h } from "../shell/dom.js";
import { choice, field } from "../shell/form.js";
import { formatTime, t } from "../shell/i18n.js";
import { navigate } from "../shell/router.js";
import { may } from "../shell/session.js";
import { button, card, pageHeading } from "../shell/ui.js";
import { KINDS, keyedTable, marks, studyAddress, tabs } from "./parts.js";
import { shiftCard } from "./shift.js";

/** @import { Result } from "./parts.js" */

/** @type {Record<string, string[]>} What each kind asks for. A "?" marks what may be left out. */
const FIELDS = {
  "first-article": ["serial", "?supplier"],
  reliability: ["serial", "?supplier"],
  soak: ["serial", "hours", "?every_minutes"],
  gauge: ["serial", "appraiser", "?trials"],
  attribute: ["good", "bad", "?trials"],
};
const LISTS = ["serial", "appraiser", "good", "bad"];

/** The chosen module's reliability tests, in `holder`. @param {HTMLElement} holder */
function testsOfChosen(holder) {
  return async (/** @type {Event} */ { target }) => {
    const module = /** @type {HTMLSelectElement} */ (target).value;
    /** @type {{tests: Result[]}} */
    const { tests } = module ? await get(path`/modules/${module}/reliability`) : { tests: [] };
    /** @type {[string, string][]} */
    const options = tests.map(({ test, title, min_units, max_units }) => [
      test,
      t("qualify.testOption", { title: wording(title), least: min_units, most: max_units }),
    ]);
    fill(holder, choice(t("qualify.field.test"), { name: "test", required: true }, options));
  };
}

/** @param {string} kind */
async function askToOpen(kind) {
  const tests = kind === "reliability" && h("div");
  const fields = FIELDS[kind].map((wanted) => {
    const name = wanted.replace("?", "");
    return field(t(`qualify.field.${name}`), { name, required: name === wanted });
  });
  const body = [
    field(t("qualify.col.id"), { name: "id", required: true }),
    await moduleChoice(tests ? { onchange: testsOfChosen(tests) } : {}),
    tests,
    ...fields,
  ].filter(Boolean);
  const send = async (/** @type {Result} */ values) => {
    for (const name of LISTS.filter((list) => list in values)) {
      values[name] = values[name].split(/[,;，；、]/).filter((/** @type {string} */ s) => s.trim());
    }
    navigate(studyAddress(await post(`/studies/${kind}`, values)));
  };
  await ask({ title: t(`qualify.${kind}`), body, action: t("qualify.open"), send });
}

/** @param {import("../shell/router.js").Visit} visit */
export async function listPage({ params, signal }) {
  const kind = params.kind ?? KINDS[0];
  const { studies } = await get(path`/studies/${kind}`, {}, signal);
  const opens = kind in FIELDS && may("engineer");
  const list = keyedTable(
    studies,
    [
      ["id", (study) => h("a", { href: studyAddress(study) }, study.id)],
      "module",
      ["opened_at", ({ opened_at }) => formatTime(opened_at)],
      "opened_by",
      ["status", (study) => h("div", { class: "row" }, marks(study))],
    ],
    t("qualify.none"),
  );
  return [
    tabs(kind),
    pageHeading(
      t(`qualify.${kind}`),
      null,
      opens && button(t("qualify.new"), () => askToOpen(kind), "primary"),
    ),
    h("p", { class: "quiet" }, t(`qualify.${kind}.why`)),
    kind === "shift-check" && (await shiftCard(signal)),
    card(null, list),
  ];
}
