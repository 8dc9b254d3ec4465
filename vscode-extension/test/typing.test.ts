/** Typing, with VS Code's default settings. */
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { parsemend, tutorialLanguage } from "./tutorial";
import { inVsCode } from "./workbench";

const PASCAL = fs.readFileSync("../tests/editors/typed.pas", "utf-8");
const CALC = "let endpos = 2;\nrepeat endpos times\n  repeat 3 times\n    print endpos*(1 + 2);\n  end\n  let endpos = 1;\nend\n";
const GRAMMAR = tutorialLanguage(false);
const NO_PROBLEMS = /^\s*0\s+0\s*$/;

inVsCode("a Pascal program that is typed key by key is the formatted one", { files: { "a.pas": "" } }, async (code) => {
  await code.open("a.pas");
  await code.see(".statusbar-item", "Parsemend: pascal");
  await code.see("#status\\.problems", NO_PROBLEMS);
  await code.typeIn(PASCAL);
  await code.page.screenshot({ path: "dist/typed.png" });
  assert.equal(await code.save("a.pas"), parsemend(["format", "--language", "pascal", "-"], PASCAL));
  await code.see("#status\\.problems", NO_PROBLEMS);
});

inVsCode("so is one in a user's language, whose views and signs follow", { files: { "calc.grammar": GRAMMAR, "a.calc": "" } }, async (code) => {
  await code.open("a.calc");
  await code.see(".statusbar-item", "Parsemend: calc");
  await code.typeIn(CALC);
  assert.equal(await code.save("a.calc"), parsemend(["format", "--grammar", "calc/calc.grammar", "-"], CALC));
  await code.page.keyboard.type("# a (note");
  assert.equal(await code.page.locator("[class*=bracket-highlighting], .unexpected-closing-bracket").count(), 0);

  await code.command("Parsemend: Show Syntax Tree");
  const marked = code.page.locator('.monaco-editor[data-uri^="parsemend-tree"] .view-overlays [class*=TextEditorDecorationType]');
  await code.see(".view-line", /NAME\s"endpos"\s+@6:7/);
  await code.press("Control+Home");
  await code.see(".view-line", /^program/);
  await marked.waitFor();
  await code.page.screenshot({ path: "dist/tree.png" });
  await code.command("Parsemend: Show Railroad Diagrams");
  await code.page.frameLocator("iframe.webview").frameLocator("#active-frame").locator("svg", { hasText: "times" }).waitFor();

  fs.appendFileSync(path.join(code.folder, "calc.grammar"), "broken =");
  await code.see(".squiggly-info");
  await code.page.screenshot({ path: "dist/diagrams.png" });
});

inVsCode("Enter after a whole word makes a line in Lua too", { files: { "a.lua": "" }, settings: { "parsemend.alsoServe": ["lua"] } }, async (code) => {
  await code.open("a.lua");
  await code.see(".statusbar-item", "Parsemend: lua");
  await code.typeIn("if true then\nreturn\nend");
  assert.equal((await code.save("a.lua")).replace(/^ +/gm, ""), "if true then\nreturn\nend\n");
});

const LONG = `program p;begin\n${Array.from({ length: 5000 }, (_, line) => `x${String(line)}:=1;y:=2;\n`).join("")}end.\n`;

inVsCode("Format Document keeps the cursor's place in a long file", { files: { "a.pas": LONG, "a.cases": "=== one\n--- errors\n" } }, async (code) => {
  await code.open("a.pas");
  await code.see(".statusbar-item", "Parsemend: pascal");
  await code.press("Control+g");
  await (await code.see(".quick-input-box input")).fill(":2502:3");
  await code.press("Enter");
  await code.see("#status\\.editor\\.selection", "Ln 2502, Col 3");
  await code.command("Format Document");
  await code.see("#status\\.editor\\.selection", "Ln 5003, Col 5");
  await code.see(".view-line", /x2500\s:=/);
  await code.open("a.cases");
  await code.see(".view-line span[class^=mtk]:not(.mtk1)", /---\serrors/);
});
