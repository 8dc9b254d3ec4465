import * as vscode from "vscode";
import { GENERIC } from "./languages";

/**
 * Marks the bracket at the cursor and its partner in a user's own language.
 *
 * VS Code knows strings and comments only from a TextMate grammar, and cannot be given one as it runs. So it is told of no
 * brackets there, and the server finds them.
 */
export class Brackets implements vscode.Disposable {
  private readonly mark = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editorBracketMatch.background"),
    outline: "1px solid",
    outlineColor: new vscode.ThemeColor("editorBracketMatch.border"),
  });

  async show(editor: vscode.TextEditor): Promise<void> {
    const { document, selection } = editor;
    if (document.languageId !== GENERIC) return;
    const { line, character } = selection.active;
    const isNear = /[()[\]{}]/.test(document.lineAt(line).text.slice(Math.max(0, character - 1), character + 1));
    const command = "vscode.executeDocumentHighlights";
    const found = isNear ? await vscode.commands.executeCommand<vscode.DocumentHighlight[] | undefined>(command, document.uri, selection.active) : [];
    const ranges = (found ?? []).map(({ range }) => range).filter((range) => !/\w/.test(document.getText(range)));
    if (editor.selection.isEqual(selection)) editor.setDecorations(this.mark, ranges);
  }

  dispose(): void {
    this.mark.dispose();
  }
}
