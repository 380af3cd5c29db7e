import { attentionPage } from "./attention.js";
import { driftPage } from "./drift.js";
import { rankingPage } from "./ranking.js";
import { lotsPage, supplierPage } from "./supplier.js";
import { searchPage, unitsPage } from "./units.js";

/** @type {import("../shell/router.js").Page[]} */
export const pages = [
  {
    path: "/suppliers",
    role: "viewer",
    nav: { label: "dashboards.suppliers", order: 30 },
    render: rankingPage,
  },
  { path: "/suppliers/overview", role: "viewer", render: supplierPage },
  { path: "/suppliers/lots", role: "viewer", render: lotsPage },
  { path: "/suppliers/drift", role: "viewer", render: driftPage },
  { path: "/suppliers/units", role: "viewer", render: unitsPage },
  {
    path: "/attention",
    role: "viewer",
    nav: { label: "dashboards.attention", order: 40 },
    render: attentionPage,
  },
  {
    path: "/search",
    role: "viewer",
    nav: { label: "dashboards.search", order: 50 },
    render: searchPage,
  },
];
