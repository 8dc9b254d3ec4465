// Driven by textmate.py: prints the class of each character of some texts, as VS Code's own engine sees it.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(new URL("../vscode-extension/", import.meta.url));
const [textmate, oniguruma] = [require("vscode-textmate"), require("vscode-oniguruma")];
await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")).buffer);

const { grammar, texts } = JSON.parse(readFileSync(0, "utf-8"));
const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar: async () => grammar });
const reader = await registry.loadGrammar(grammar.scopeName);
const LETTERS = { comment: "c", string: "s", "keyword.control": "k", "constant.language": "k", "meta.embedded": " " };

function letterOf(scopes) {
  const known = scopes.flatMap((scope) => Object.keys(LETTERS).filter((name) => scope.startsWith(name)));
  return LETTERS[known.at(-1)] ?? " ";
}

function classes(text) {
  let state = textmate.INITIAL;
  const lines = text.split("\n").map((line) => {
    const { tokens, ruleStack } = reader.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map((token) => letterOf(token.scopes).repeat([...line.slice(token.startIndex, token.endIndex)].length)).join("");
  });
  return lines.join("\n");
}

console.log(JSON.stringify(texts.map(classes)));
