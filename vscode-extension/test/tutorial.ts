/** The tutorial's language, as the tutorial makes it. */
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";

export const scratch = fs.mkdtempSync(path.join(tmpdir(), "parsemend-calc-"));
process.on("exit", () => {
  fs.rmSync(scratch, { recursive: true, force: true });
});

export function parsemend(words: string[], input = ""): string {
  const env = { ...process.env, XDG_CONFIG_HOME: path.join(scratch, "config") };
  return execFileSync("parsemend", words, { cwd: scratch, env, input, encoding: "utf-8" });
}

/** Writes it into the folder calc, and gives its grammar. */
export function tutorialLanguage(withActions: boolean): string {
  parsemend(["init", "calc"]);
  const blocks = fs.readFileSync("../docs/tutorial.md", "utf-8").matchAll(/<!-- \w+ (calc\.grammar|actions\.py) -->\n```\w+\n(.*?)^```/gms);
  for (const [, name = "", text = ""] of blocks) {
    if (withActions || !text.includes("actions.py")) fs.appendFileSync(path.join(scratch, "calc", name), text);
  }
  parsemend(["trust", "calc"]);
  return fs.readFileSync(path.join(scratch, "calc/calc.grammar"), "utf-8");
}
