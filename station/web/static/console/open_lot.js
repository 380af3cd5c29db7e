/** Opening a lot. */

import { get, post } from "../shell/api.js";
import { ask } from "../shell/dialog.js";
import { h } from "../shell/dom.js";
import { checkbox, choice, field, form, submitButton } from "../shell/form.js";
import { t } from "../shell/i18n.js";
import { navigate } from "../shell/router.js";
import { may } from "../shell/session.js";
import { card, linkButton } from "../shell/ui.js";
import { moduleChoice } from "./picker.js";

const SCHEMES = ["mil-std-105e", "c0", "100%"];

/** @param {import("../shell/form.js").Values} values */
async function open(values) {
  const lot = await post("/lots", values);
  if (lot.unclosed_rejections.length) {
    await ask({
      title: t("lots.unclosedTitle"),
      body: [h("p", {}, t("lots.unclosed", { lots: lot.unclosed_rejections.join(", ") }))],
      action: t("lots.unclosedGoOn"),
      send: () => Promise.resolve(),
    });
  }
  /* If the jig is busy, the console shows why, and the lot waits in its list. */
  await post("/console/choice", { lot: lot.uid }).catch(() => {});
  navigate("/console");
}

/** @param {import("../shell/router.js").Visit} visit */
export async function openLotPage({ signal }) {
  /** @type {[{suppliers: string[]}, HTMLElement]} */
  const [{ suppliers }, module] = await Promise.all([
    get("/lots", { limit: 1 }, signal),
    moduleChoice(),
  ]);
  const scheme = choice(
    t("lots.scheme"),
    { name: "scheme", disabled: !may("engineer") },
    SCHEMES.map((name) => [name, t(`lots.scheme.${name}`)]),
  );
  const fields = [
    field(t("console.lotId"), { name: "id", required: true, autofocus: true }),
    module,
    field(t("lots.supplier"), { name: "supplier", required: true, list: "suppliers" }),
    field(t("console.lotSize"), { name: "size", required: true, inputmode: "numeric" }),
    field(t("lots.order"), { name: "order" }),
    field(t("lots.dateCode"), { name: "date_code" }),
    field(t("lots.resubmits"), { name: "resubmits" }),
    scheme,
  ];
  const before = [
    field(t("console.temperature"), { name: "temperature_c", inputmode: "decimal" }),
    field(t("console.humidity"), { name: "humidity_pct", inputmode: "decimal" }),
    checkbox(t("console.wristStrap"), { required: true }),
    checkbox(t("console.film"), { required: true }),
  ];
  const buttons = [submitButton(t("console.openIt")), linkButton(t("shell.cancel"), "/console")];
  return [
    h(
      "datalist",
      { id: "suppliers" },
      suppliers.map((value) => h("option", { value })),
    ),
    form(
      open,
      card(null, h("h1", {}, t("console.openLot")), h("div", { class: "lot-fields" }, fields)),
      card(t("console.before"), h("div", { class: "lot-fields before" }, before)),
      h("div", { class: "row" }, buttons),
    ),
  ];
}
