/** The tutorial's language as its own extension, and as a wheel. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import { parsemend, scratch, tutorialLanguage } from "./tutorial";
import { inVsCode } from "./workbench";

const GRAMMAR = tutorialLanguage(true);
parsemend(["package", "calc/calc.grammar", "--out", "out"]);
parsemend(["package", "pascal", "--out", "out"]);
const [CALC = "", PASCAL = ""] = ["calc", "pascal"].map((name) => path.join(scratch, `out/${name}-0.1.0.vsix`));

/** An environment with Python in it, and no Parsemend. */
function environment(name: string): string {
  execFileSync("python", ["-m", "venv", "--without-pip", path.join(scratch, name)]);
  return path.join(scratch, name, "bin");
}

inVsCode(
  "a packaged language has colours, a squiggle, a quick-fix, formatting and rename where there is no Parsemend",
  {
    files: { "a.calc": 'import "b.calc";\nlet a=inch\nprint a; # (done\n', "b.calc": "let inch = 25;\n" },
    extensions: [CALC],
    path: `${environment("bare")}:/usr/bin:/bin`,
  },
  async (code) => {
    await code.open("a.calc");
    await code.see("#status\\.editor\\.mode", "calc");
    await code.see(".view-line span[class^=mtk]:not(.mtk1)", /^print$/);
    await code.quickFixes("Insert ';'");
    await code.page.screenshot({ path: "dist/packaged.png" });
    await code.press("Enter");
    await code.page.locator(".squiggly-error").waitFor({ state: "detached" });
    await code.command("Format Document");
    await code.see(".view-line", /let\sa\s=\sinch;/);
    await code.press("Control+Home", "ArrowDown", "End", "ArrowLeft", "ArrowLeft", "F2");
    await (await code.see(".rename-box input")).fill("zoll");
    await code.press("Enter");
    await code.see(".view-line", "zoll");
    await code.press("Control+End");
    await code.typeIn("repeat a times\nprint zoll;\nend");
    assert.equal(await code.save("a.calc"), 'import "b.calc";\nlet a = zoll;\nprint a; # (done\nrepeat a times\n  print zoll;\nend\n');
    assert.equal(fs.readFileSync(path.join(code.folder, "b.calc"), "utf-8"), "let zoll = 25;\n");
  },
);

inVsCode(
  "two packaged languages and Parsemend's own extension report each error once",
  {
    files: {
      "calc.grammar": GRAMMAR.replace('actions "actions.py"', ""),
      "a.calc": "print 1\n",
      "closed.calc": "print 2\n",
      "b.pas": "program p; begin a := end.\n",
      "c.xpl": "A = 1\n",
    },
    extensions: [CALC, PASCAL, "parsemend.vsix"],
  },
  async (code) => {
    for (const name of ["c.xpl", "b.pas", "a.calc"]) {
      await code.open(name);
      await code.see(`.monaco-editor[data-uri$="/${name}"] .squiggly-error`);
    }
    await code.see("#status\\.problems", /^\s*4\s+0/);
    await code.page.waitForTimeout(3000); // a second report would come late
    await code.see("#status\\.editor\\.mode", "calc");
    assert.match(await (await code.see("#status\\.problems")).innerText(), /^\s*4\s+0/);
  },
);

inVsCode("without Python it says what to install", { files: { "a.calc": "" }, extensions: [CALC], path: path.join(scratch, "out") }, async (code) => {
  await code.open("a.calc");
  await code.see(".notification-toast", "needs Python 3.11 or later");
});

const installed = path.join(scratch, "installed");
execFileSync("python", ["-m", "zipfile", "--extract", path.join(scratch, "out/calc_language-0.1.0-py3-none-any.whl"), installed]);
const server = `#!/bin/sh\nPYTHONPATH='${installed}' exec parsemend "$@"\n`;

inVsCode("a language that pip installed starts Parsemend's own extension", { files: { "a.calc": "print 1\n", ".venv/bin/parsemend": server } }, async (code) => {
  await code.open("a.calc");
  await code.see(".statusbar-item", "Parsemend: calc");
  await code.see(".squiggly-error");
});
