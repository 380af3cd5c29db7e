/** The badge and its page, with a plant that is out of reach and a hook that has failed. */

import { writeFileSync } from "node:fs";
import { dirname } from "node:path";

import { activate, lcdqc, look, signIn, withStation } from "./harness.js";

const scratch = dirname(String(process.env.LCDQC_DB));
const hook = `${scratch}/hook.ini`;
writeFileSync(hook, "[hook]\ncommand = false\n");
const unit = "test --module AH1602B-TMI-JT --serial A1 --jig virtual --checklist ok";
lcdqc([...unit.split(" "), "--hook", hook]);

await withStation(["--jig", "virtual", "--sync", `host=${scratch}`], async (page) => {
  await signIn(page, "operator-1");
  await activate(page.getByRole("link", { name: /1 waiting.*Hook: 1/ }));
  await page.getByText(/The last sync failed.*cannot reach/).waitFor();
  await look(page, "sync");
  await activate(page.getByRole("button", { name: "中文" }));
  await page.getByText("1 项待同步").waitFor();
  await look(page, "sync-zh");
});
