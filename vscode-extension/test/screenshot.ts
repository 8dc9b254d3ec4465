/** Remakes the README's picture. */
import * as fs from "node:fs";
import { Workbench } from "./workbench";

async function main(): Promise<void> {
  const files = { "orders.lua": fs.readFileSync("../examples/broken/orders.lua", "utf-8") };
  const code = await Workbench.start({ files, settings: { "parsemend.alsoServe": ["lua"] } });
  try {
    await code.open("orders.lua");
    await code.see(".squiggly-error");
    await code.press("Control+b", "Control+Shift+m");
    await code.see(".markers-panel .monaco-list-row", "missing 'end'");
    await (await code.see(".monaco-editor .view-lines")).click();
    await code.quickFixes("Insert 'end'");
    await code.page.waitForTimeout(1000);
    await code.page.screenshot({ path: "../docs/screenshot.png" });
  } finally {
    await code.stop();
  }
}

void main();
