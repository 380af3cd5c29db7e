import { listPage } from "./list.js";
import { lotPage } from "./lot.js";
import { unitPage } from "./unit.js";

/** @type {import("../shell/router.js").Page[]} */
export const pages = [
  { path: "/lots", role: "viewer", nav: { label: "lots.title", order: 20 }, render: listPage },
  { path: "/lots/:lot", role: "viewer", render: lotPage },
  { path: "/units/:serial", role: "viewer", render: unitPage },
];
