import { session } from "../shell/session.js";
import { consolePage } from "./console.js";
import { openLotPage } from "./open_lot.js";
import { setupPage } from "./setup.js";

const role = "operator";

/** @type {(label: string, order: number) => {label: string, order: number} | undefined} */
const nav = (label, order) => (session.jig === "none" ? undefined : { label, order });

/** @type {import("../shell/router.js").Page[]} */
export const pages = [
  { path: "/console", role, nav: nav("console.title", 10), render: consolePage },
  { path: "/console/open", role, render: openLotPage },
  { path: "/setup", role, nav: nav("setup.title", 90), render: setupPage },
];
