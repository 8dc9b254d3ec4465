/** From LSP's values to VS Code's, as far as Parsemend's server uses them. */
const vscode = require("vscode");

/**
 * @typedef {import("vscode-languageserver-types").Range} Range
 * @typedef {import("vscode-languageserver-types").TextEdit} TextEdit
 * @typedef {import("vscode-languageserver-types").Location} Location
 * @typedef {import("vscode-languageserver-types").DocumentSymbol} DocumentSymbol
 * @typedef {import("vscode-languageserver-types").SelectionRange} SelectionRange
 */

/**
 * LSP counts severities and kinds from 1, and VS Code the same ones from 0.
 * @param {number | undefined} number
 */
const kind = (number = 1) => /** @type {never} */ (number - 1);

/** @param {Range} own */
const range = ({ start, end }) => new vscode.Range(start.line, start.character, end.line, end.character);

/** @param {vscode.Position} own */
const plainPosition = ({ line, character }) => ({ line, character });

/** @param {vscode.Range} own */
const plainRange = ({ start, end }) => ({ start: plainPosition(start), end: plainPosition(end) });

/** @param {Location} own */
const location = (own) => new vscode.Location(vscode.Uri.parse(own.uri), range(own.range));

/** @param {TextEdit} own */
const edit = (own) => new vscode.TextEdit(range(own.range), own.newText);

/** @param {import("vscode-languageserver-types").Diagnostic} own */
function diagnostic(own) {
  const message = typeof own.message === "string" ? own.message : "";
  return Object.assign(new vscode.Diagnostic(range(own.range), message, kind(own.severity)), {
    code: own.code,
    tags: own.tags,
    relatedInformation: own.relatedInformation?.map((related) => ({ location: location(related.location), message: related.message })),
  });
}

/** @param {import("vscode-languageserver-types").WorkspaceEdit} own It is refused if it was made for another version of a text. */
function workspaceEdit(own) {
  const found = new vscode.WorkspaceEdit();
  for (const change of own.documentChanges ?? []) {
    if ("textDocument" in change) {
      const { uri, version } = change.textDocument;
      const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri);
      if (open && version !== null && open.version !== version) throw new vscode.CancellationError();
      found.set(vscode.Uri.parse(uri), /** @type {TextEdit[]} */ (change.edits).map(edit));
    } else if (change.kind === "rename") {
      found.renameFile(vscode.Uri.parse(change.oldUri), vscode.Uri.parse(change.newUri));
    }
  }
  return found;
}

/** @param {import("vscode-languageserver-types").CodeAction} own */
function codeAction(own) {
  return Object.assign(new vscode.CodeAction(own.title, vscode.CodeActionKind.Empty.append(own.kind ?? "")), {
    edit: own.edit && workspaceEdit(own.edit),
    isPreferred: own.isPreferred,
    diagnostics: own.diagnostics?.map(diagnostic),
  });
}

/** @param {import("vscode-languageserver-types").CompletionItem} own */
function completion(own) {
  const { range: where, newText } = /** @type {TextEdit} */ (own.textEdit);
  return Object.assign(new vscode.CompletionItem({ label: own.label, ...own.labelDetails }, kind(own.kind)), {
    range: range(where),
    insertText: own.insertTextFormat === 2 ? new vscode.SnippetString(newText) : newText,
    filterText: own.filterText,
    sortText: own.sortText,
    detail: own.detail,
    documentation: /** @type {string | undefined} */ (own.documentation),
    additionalTextEdits: own.additionalTextEdits?.map(edit),
  });
}

/** @param {DocumentSymbol} own @returns {vscode.DocumentSymbol} */
function symbol(own) {
  const found = new vscode.DocumentSymbol(own.name, "", kind(own.kind), range(own.range), range(own.selectionRange));
  return Object.assign(found, { children: own.children?.map(symbol) ?? [] });
}

/** @param {SelectionRange} own @returns {vscode.SelectionRange} */
const selection = (own) => new vscode.SelectionRange(range(own.range), own.parent && selection(own.parent));

module.exports = { kind, range, plainPosition, plainRange, location, edit, diagnostic, workspaceEdit, codeAction, completion, symbol, selection };
