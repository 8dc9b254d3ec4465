/** Each of VS Code's language features, as a request to the server. */
const vscode = require("vscode");
const to = require("./convert");
const { keepCursor } = require("./cursor");

/**
 * @import * as lsp from "vscode-languageserver-types"
 * @import { Connection } from "./connection"
 * @typedef {{ triggerCharacters: string[] }} Triggered
 * @typedef {{
 *   completionProvider: Triggered,
 *   signatureHelpProvider: Triggered,
 *   semanticTokensProvider: { legend: vscode.SemanticTokensLegend },
 *   documentOnTypeFormattingProvider: { firstTriggerCharacter: string, moreTriggerCharacter: string[] },
 * }} Capabilities
 */

/** @param {Connection} connection @param {vscode.DocumentSelector} selector @param {Capabilities} can @param {vscode.Event<void>} onRecolour */
function register(connection, selector, can, onRecolour) {
  /**
   * @template Answer, Result
   * @param {string} method @param {vscode.TextDocument} document @param {object} more @param {vscode.CancellationToken} token
   * @param {(answer: Answer) => Result} convert
   */
  async function ask(method, document, more, token, convert) {
    const answer = await connection.ask(`textDocument/${method}`, { textDocument: { uri: document.uri.toString() }, ...more }, token);
    if (answer === undefined) throw new vscode.CancellationError();
    return answer === null ? null : convert(/** @type {Answer} */ (answer));
  }

  /**
   * @template Answer, Result
   * @param {string} method @param {(answer: Answer) => Result} convert
   * @returns {(document: vscode.TextDocument, position: vscode.Position, token: vscode.CancellationToken) => Promise<Result | null>}
   */
  const atCursor = (method, convert) => (document, position, token) => ask(method, document, { position: to.plainPosition(position) }, token, convert);

  /** @template Item, Result @param {(item: Item) => Result} convert @returns {(items: Item[]) => Result[]} */
  const each = (convert) => (items) => items.map(convert);

  /** @param {{ data: number[] }} answer */
  const colours = (answer) => new vscode.SemanticTokens(new Uint32Array(answer.data));

  /** @param {lsp.CompletionItem[] | lsp.CompletionList} answer */
  const completions = (answer) =>
    Array.isArray(answer) ? answer.map(to.completion) : new vscode.CompletionList(answer.items.map(to.completion), answer.isIncomplete);

  const { languages, CodeActionKind } = vscode;
  const { firstTriggerCharacter, moreTriggerCharacter } = can.documentOnTypeFormattingProvider;
  const { legend } = can.semanticTokensProvider;
  return [
    languages.registerCompletionItemProvider(
      selector,
      {
        provideCompletionItems: (document, position, token, { triggerKind, triggerCharacter }) => {
          const more = { position: to.plainPosition(position), context: { triggerKind: triggerKind + 1, triggerCharacter } };
          return ask("completion", document, more, token, completions);
        },
      },
      ...can.completionProvider.triggerCharacters,
    ),
    languages.registerSignatureHelpProvider(
      selector,
      { provideSignatureHelp: atCursor("signatureHelp", (/** @type {vscode.SignatureHelp} */ help) => help) },
      ...can.signatureHelpProvider.triggerCharacters,
    ),
    languages.registerHoverProvider(selector, {
      provideHover: atCursor("hover", (/** @type {{ contents: lsp.MarkupContent }} */ own) => new vscode.Hover(new vscode.MarkdownString(own.contents.value))),
    }),
    languages.registerDefinitionProvider(selector, { provideDefinition: atCursor("definition", each(to.location)) }),
    languages.registerImplementationProvider(selector, { provideImplementation: atCursor("implementation", each(to.location)) }),
    languages.registerReferenceProvider(selector, {
      provideReferences: (document, position, context, token) =>
        ask("references", document, { position: to.plainPosition(position), context }, token, each(to.location)),
    }),
    languages.registerDocumentHighlightProvider(selector, {
      provideDocumentHighlights: atCursor("documentHighlight", each((/** @type {lsp.DocumentHighlight} */ own) => new vscode.DocumentHighlight(to.range(own.range)))),
    }),
    languages.registerRenameProvider(selector, {
      prepareRename: atCursor("prepareRename", to.range),
      provideRenameEdits: (document, position, newName, token) =>
        ask("rename", document, { position: to.plainPosition(position), newName }, token, to.workspaceEdit),
    }),
    languages.registerCodeActionsProvider(
      selector,
      {
        provideCodeActions: (document, range, { only }, token) => {
          const more = { range: to.plainRange(range), context: { diagnostics: [], only: only && [only.value] } };
          return ask("codeAction", document, more, token, each(to.codeAction));
        },
      },
      { providedCodeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.SourceFixAll] },
    ),
    languages.registerDocumentFormattingEditProvider(selector, {
      provideDocumentFormattingEdits: async (document, options, token) => {
        const edits = await ask("formatting", document, { options }, token, each(to.edit));
        keepCursor(document, edits);
        return edits;
      },
    }),
    languages.registerDocumentRangeFormattingEditProvider(selector, {
      provideDocumentRangeFormattingEdits: (document, range, options, token) =>
        ask("rangeFormatting", document, { range: to.plainRange(range), options }, token, each(to.edit)),
    }),
    languages.registerOnTypeFormattingEditProvider(
      selector,
      {
        provideOnTypeFormattingEdits: (document, position, ch, options, token) =>
          ask("onTypeFormatting", document, { position: to.plainPosition(position), ch, options }, token, each(to.edit)),
      },
      firstTriggerCharacter,
      ...moreTriggerCharacter,
    ),
    languages.registerDocumentSymbolProvider(selector, {
      provideDocumentSymbols: (document, token) => ask("documentSymbol", document, {}, token, each(to.symbol)),
    }),
    languages.registerWorkspaceSymbolProvider({
      provideWorkspaceSymbols: async (query, token) => {
        const found = /** @type {lsp.SymbolInformation[] | undefined} */ (await connection.ask("workspace/symbol", { query }, token));
        return found?.map((own) => new vscode.SymbolInformation(own.name, to.kind(own.kind), own.containerName ?? "", to.location(own.location)));
      },
    }),
    languages.registerDocumentLinkProvider(selector, {
      provideDocumentLinks: (document, token) =>
        ask("documentLink", document, {}, token, each((/** @type {lsp.DocumentLink} */ own) => new vscode.DocumentLink(to.range(own.range), vscode.Uri.parse(own.target ?? "")))),
    }),
    languages.registerFoldingRangeProvider(selector, {
      provideFoldingRanges: (document, _, token) =>
        ask("foldingRange", document, {}, token, each((/** @type {lsp.FoldingRange} */ own) => new vscode.FoldingRange(own.startLine, own.endLine, own.kind ? vscode.FoldingRangeKind.Comment : undefined))),
    }),
    languages.registerSelectionRangeProvider(selector, {
      provideSelectionRanges: (document, positions, token) =>
        ask("selectionRange", document, { positions: positions.map(to.plainPosition) }, token, each(to.selection)),
    }),
    languages.registerDocumentSemanticTokensProvider(
      selector,
      {
        onDidChangeSemanticTokens: onRecolour,
        provideDocumentSemanticTokens: (document, token) => ask("semanticTokens/full", document, {}, token, colours),
      },
      legend,
    ),
    languages.registerDocumentRangeSemanticTokensProvider(
      selector,
      { provideDocumentRangeSemanticTokens: (document, range, token) => ask("semanticTokens/range", document, { range: to.plainRange(range) }, token, colours) },
      legend,
    ),
  ];
}

module.exports = { register };
