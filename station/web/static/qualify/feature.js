import { limitsPage } from "./limits.js";
import { listPage } from "./list.js";
import { studyPage } from "./study.js";

const role = "viewer";

/** @type {import("../shell/router.js").Page[]} */
export const pages = [
  { path: "/qualify", role, nav: { label: "qualify.title", order: 60 }, render: listPage },
  { path: "/qualify/limits", role: "engineer", render: limitsPage },
  { path: "/qualify/:kind", role, render: listPage },
  { path: "/qualify/:kind/:id", role, render: studyPage },
];
