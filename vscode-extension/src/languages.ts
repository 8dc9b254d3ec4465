import * as vscode from "vscode";
import type { Server } from "./server";

/** The one language id for all of a user's own languages, since an extension cannot add ids as it runs. */
export const GENERIC = "parsemend";

interface Language {
  name: string;
  grammar: string;
  bundled: boolean;
  deferred: boolean;
  configuration?: vscode.LanguageConfiguration;
  /** Blanks for each level; 0 for a tab. */
  indent?: number;
}

/** Hands files to the grammars that claim them, and shows the active file's language. */
export class Languages implements vscode.Disposable {
  private readonly status = vscode.window.createStatusBarItem("parsemend", vscode.StatusBarAlignment.Right, 100);
  private configured: vscode.Disposable | undefined;
  /** A file is claimed once, so that the user can still choose another language for it. */
  private readonly claimed = new Set<string>();
  private readonly indented = new WeakSet<vscode.TextDocument>();
  hasGrammars = false;

  constructor(private readonly server: Server) {
    this.status.name = "Parsemend";
  }

  forget(document: vscode.TextDocument): void {
    const uri = document.uri.toString();
    // A change of language also closes the document, and opens it again at once.
    setTimeout(() => {
      if (!vscode.workspace.textDocuments.some((open) => open.uri.toString() === uri)) this.claimed.delete(uri);
    }, 1000);
  }

  async claim(document: vscode.TextDocument): Promise<void> {
    const uri = document.uri.toString();
    if (this.server.languages.includes(document.languageId)) {
      await this.server.ask("language", document);
    } else if (document.uri.scheme === "file" && !this.claimed.has(uri) && (await this.mayClaim(document))) {
      const language = await this.server.ask<Language>("language", document);
      const isLeftAlone = language?.deferred && !this.server.languages.includes(language.name);
      if (language && !isLeftAlone && (!language.bundled || document.languageId === "plaintext")) {
        this.claimed.add(uri);
        const isKnown = (await vscode.languages.getLanguages()).includes(language.name);
        const isOwn = language.bundled && isKnown && this.server.languages.includes(language.name);
        await vscode.languages.setTextDocumentLanguage(document, isOwn ? language.name : GENERIC);
      }
    }
  }

  /** A language that the user opts in to, and that VS Code does not know, has its files opened as plain text. */
  private async mayClaim(document: vscode.TextDocument): Promise<boolean> {
    if (this.hasGrammars) return true;
    const known = await vscode.languages.getLanguages();
    return document.languageId === "plaintext" && this.server.languages.some((name) => !known.includes(name));
  }

  async showActive(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !this.server.languages.includes(document.languageId)) {
      this.status.hide();
      return;
    }
    const language = await this.server.ask<Language>("language", document);
    if (document !== vscode.window.activeTextEditor?.document) return;
    this.status.text = language ? `Parsemend: ${language.name.replaceAll("$(", "(")}` : "$(warning) Parsemend";
    this.status.tooltip = language ? language.grammar : "No server is running, or no grammar claims this file";
    this.status.command = language ? "parsemend.showTree" : "parsemend.restart";
    this.status.show();
    if (document.languageId === GENERIC && language?.configuration) {
      this.configured?.dispose();
      this.configured = vscode.languages.setLanguageConfiguration(GENERIC, withoutBrackets(language.configuration));
      this.setIndentation(vscode.window.activeTextEditor, language.indent ?? 0);
    }
  }

  /** The grammar's, once; unless the text or the user's settings have their own. */
  private setIndentation(editor: vscode.TextEditor, indent: number): void {
    const setting = vscode.workspace.getConfiguration("editor", editor.document).inspect("tabSize");
    const chosen = [setting?.globalValue, setting?.workspaceValue, setting?.globalLanguageValue, setting?.workspaceLanguageValue];
    if (this.indented.has(editor.document) || chosen.some(Boolean) || /^[ \t]+\S/m.test(editor.document.getText())) return;
    this.indented.add(editor.document);
    editor.options = indent ? { tabSize: indent, indentSize: indent, insertSpaces: true } : { insertSpaces: false };
  }

  dispose(): void {
    this.status.dispose();
    this.configured?.dispose();
  }
}

/** brackets.ts says why. Enter between two of them still opens a line. */
function withoutBrackets({ comments, autoClosingPairs, brackets = [] }: vscode.LanguageConfiguration): vscode.LanguageConfiguration {
  const literal = (text: string) => text.replace(/\W/g, "\\$&");
  const onEnterRules = brackets.map(([opener, closer]) => ({
    beforeText: new RegExp(`${literal(opener)}\\s*$`),
    afterText: new RegExp(`^\\s*${literal(closer)}`),
    action: { indentAction: vscode.IndentAction.IndentOutdent },
  }));
  return { comments, onEnterRules, brackets: [], autoClosingPairs: autoClosingPairs?.map(({ open, close }) => ({ open, close })) };
}
