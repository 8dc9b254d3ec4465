import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";
import { keepCursor } from "../../server/parsemend_cli/clients/vscode/cursor";

export const middleware: Middleware = {
  async provideDocumentFormattingEdits(document, options, token, next) {
    const edits = await next(document, options, token);
    keepCursor(document, edits);
    return edits;
  },

  /**
   * A language that is only also served keeps VS Code's defaults, by which Enter takes a suggestion even if that changes
   * nothing. There the popup closes when the word is whole.
   */
  async provideCompletionItem(document, position, context, token, next) {
    const found = await next(document, position, context, token);
    if (!found || vscode.workspace.getConfiguration("editor", document).get("acceptSuggestionOnEnter") !== "on") return found;
    const items = Array.isArray(found) ? found : found.items;
    const word = /\w*$/.exec(document.lineAt(position).text.slice(0, position.character))?.[0];
    const isWhole = context.triggerKind === vscode.CompletionTriggerKind.TriggerForIncompleteCompletions && items.some((item) => item.filterText === word);
    return new vscode.CompletionList(isWhole ? [] : items, true);
  },
};
