import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { inVsCode } from "./workbench";

const GRAMMAR = 'language calc files "*.calc"\ntoken NUMBER = /\\d+/\ncomment "%"\nprogram = ("print" NUMBER ";")*\n';

inVsCode(
  "a squiggle, a quick-fix, format on save, completion, rename, the tree and a restart",
  { files: { "a.xpl": "DECLARE TOTAL FIXED;\nDO;TOTAL=(1+2*3;END;\n" }, settings: { "editor.formatOnSave": true } },
  async (code) => {
    await code.open("a.xpl");
    await code.see(".statusbar-item", "Parsemend: xpl");
    await code.quickFixes("Insert ')'");
    await code.press("Enter");
    await code.page.locator(".squiggly-error").waitFor({ state: "detached" });
    assert.match(await code.save("a.xpl"), /^DECLARE TOTAL FIXED;\nDO;\n {2}TOTAL = \(1 \+ 2.*\).*;\nEND;\n$/);

    await code.press("Control+End");
    await code.page.keyboard.type("TOT");
    await code.press("Control+Space");
    await code.see(".suggest-widget .monaco-list-row.focused", "TOTAL");
    await code.press("Tab");
    await code.page.keyboard.type("=0;");
    await code.press("Home", "F2");
    await (await code.see(".rename-box input")).fill("SUM");
    await code.press("Enter");
    await code.see(".view-line", /DECLARE\sSUM/);
    assert.match(await code.save("a.xpl"), /^DECLARE SUM FIXED;\nDO;\n {2}SUM = .*\nEND;\nSUM = 0;\n$/);

    await code.press("Control+Home", "Control+/");
    await code.see(".view-line", /\/\*\sDECLARE/);
    await code.command("Parsemend: Restart Server");
    await code.command("Parsemend: Show Syntax Tree");
    await code.see(".view-line", "basic_statement");
  },
);

inVsCode(
  "a user's own grammar needs no extension, and Lua, TOML and go.mod are left alone",
  { files: { "calc.grammar": GRAMMAR, "a.calc": "show 1;\n", "b.lua": "if (\n", "c.toml": "[\n", "go.mod": "module x\n", "M.mod": "MODULE M; END M.\n" } },
  async (code) => {
    await code.open("a.calc");
    await code.see(".statusbar-item", "Parsemend: calc");
    await code.see(".squiggly-error");
    fs.writeFileSync(path.join(code.folder, "calc.grammar"), GRAMMAR.replace("print", "show"));
    await code.page.locator(".squiggly-error").waitFor({ state: "detached" });
    await code.press("Control+Home", "Control+/");
    assert.equal(await code.save("a.calc"), "% show 1;\n");

    await code.open("b.lua");
    await code.see("#status\\.editor\\.mode", "Lua");
    await code.open("c.toml");
    await code.see("#status\\.editor\\.mode", "Plain Text");
    await code.open("go.mod");
    await code.see("#status\\.editor\\.mode", "XML");
    await code.open("M.mod");
    await code.see(".statusbar-item", "Parsemend: modula2");
    assert.match(await (await code.see("#status\\.problems")).innerText(), /^\s*0\s+0/);
  },
);

inVsCode(
  "Lua is served once the user opts in, and a graph stands beside its source",
  { files: { "a.lua": "print(1\n", "b.cxpl": "DO WHILE 1; OUTPUT = 'AGAIN'; END;\n" }, settings: { "parsemend.alsoServe": ["lua"] } },
  async (code) => {
    await code.open("a.lua");
    await code.see(".squiggly-error");
    await code.open("b.cxpl");
    await code.see(".statusbar-item", "Parsemend: xpl-concordia");
    await code.command("Parsemend: Show Control-Structure Graph");
    await code.page.frameLocator("iframe.webview").frameLocator("#active-frame").locator("svg", { hasText: "AGAIN" }).waitFor();
    await code.page.screenshot({ path: "dist/graph.png" });
  },
);

inVsCode(
  "TOML and Python are served once the user opts in",
  { files: { "a.toml": "[a\n", "b.py": "for a in b:\nprint(a)\n" }, settings: { "parsemend.alsoServe": ["python", "toml"] } },
  async (code) => {
    await code.open("a.toml");
    await code.see(".statusbar-item", "Parsemend: toml");
    await code.quickFixes("Insert ']'");
    await code.press("Enter");
    await code.page.locator(".squiggly-error").waitFor({ state: "detached" });
    await code.open("b.py");
    await code.quickFixes("Indent this line by 4 columns");
    await code.page.screenshot({ path: "dist/python.png" });
    await code.press("Enter");
    await code.page.locator(".squiggly-error").waitFor({ state: "detached" });
    assert.equal(await code.save("b.py"), "for a in b:\n    print(a)\n");
  },
);

const OWN_SERVER = {
  "a.xpl": "A = 1\n",
  ".venv/bin/parsemend": '#!/bin/sh\ntouch "$0.ran"\nexec parsemend "$@"\n',
  ".vscode/settings.json": '{ "parsemend.path": ".venv/bin/parsemend" }',
};

for (const untrusted of [true, false]) {
  const files = untrusted ? OWN_SERVER : { ...OWN_SERVER, ".vscode/settings.json": "{}" };
  inVsCode(`the workspace's own server ${untrusted ? "is not run without" : "is run with"} trust`, { files, untrusted }, async (code) => {
    await code.open("a.xpl");
    await code.see(".squiggly-error");
    assert.equal(fs.existsSync(path.join(code.folder, ".venv/bin/parsemend.ran")), !untrusted);
  });
}

inVsCode("without a server it says how to install one", { files: { "a.xpl": "" }, settings: { "parsemend.path": "nowhere" } }, async (code) => {
  await code.open("a.xpl");
  await code.see(".notification-toast", "pip install");
});
