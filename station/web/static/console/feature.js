import { consolePage } from "./console.js";
import { openLotPage } from "./open_lot.js";
import { setupPage } from "./setup.js";

const role = "operator";

/** @type {import("../shell/router.js").Page[]} */
export const pages = [
  { path: "/console", role, nav: { label: "console.title", order: 10 }, render: consolePage },
  { path: "/console/open", role, render: openLotPage },
  { path: "/setup", role, nav: { label: "setup.title", order: 90 }, render: setupPage },
];
