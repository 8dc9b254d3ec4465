import { instance } from "@viz-js/viz";
import * as path from "node:path";
import * as vscode from "vscode";
import type { Server } from "./server";

const TREE = "parsemend-tree";
const PAUSE = 300;
const PAGE = `<!doctype html>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`;

function escaped(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${String(character.charCodeAt(0))};`);
}

function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The syntax tree and the graph beside a text. Both follow it as it is edited. */
export class Views implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(TREE, this);
  private readonly graphs = new Map<vscode.TextDocument, vscode.WebviewPanel>();
  private readonly mark = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.rangeHighlightBackground"),
  });
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly server: Server) {}

  private static treeOf(document: vscode.TextDocument): vscode.Uri {
    return vscode.Uri.from({ scheme: TREE, path: `${path.basename(document.fileName)} tree`, query: document.uri.toString() });
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const source = vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.query);
    return (source && (await this.server.ask<string>("tree", source))) ?? "Parsemend does not serve this file.";
  }

  async showTree(document: vscode.TextDocument): Promise<void> {
    await vscode.window.showTextDocument(Views.treeOf(document), { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
    this.followCursor(vscode.window.activeTextEditor);
  }

  /** Marks the last node that starts at or before the cursor. */
  followCursor(editor: vscode.TextEditor | undefined): void {
    const uri = editor && Views.treeOf(editor.document).toString();
    const tree = vscode.window.visibleTextEditors.find((other) => other.document.uri.toString() === uri);
    if (!editor || !tree) return;
    const { line, character } = editor.selection.active;
    const column = Array.from(editor.document.lineAt(line).text.slice(0, character)).length;
    const places = tree.document.getText().split("\n").map((row) => /@(\d+):(\d+)$/.exec(row));
    const isAfter = (place: RegExpExecArray | null) => !place || (Number(place[1]) - 1 - line || Number(place[2]) - 1 - column) > 0;
    const row = tree.document.lineAt(Math.max(0, places.findIndex(isAfter) - 1)).range;
    tree.setDecorations(this.mark, [row]);
    tree.revealRange(row, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  async showDiagrams(document: vscode.TextDocument): Promise<void> {
    const page = await this.server.ask<string>("reference", document).catch((error: unknown) => escaped(`There are no diagrams: ${reason(error)}`));
    const panel = vscode.window.createWebviewPanel("parsemend.diagrams", "Railroad diagrams", { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
    panel.webview.html = PAGE + (page ?? "Parsemend does not serve this file.");
  }

  async showGraph(document: vscode.TextDocument): Promise<void> {
    this.graphs.get(document)?.dispose();
    const title = `${path.basename(document.fileName)} graph`;
    const panel = vscode.window.createWebviewPanel("parsemend.graph", title, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
    this.graphs.set(document, panel);
    panel.onDidDispose(() => this.graphs.delete(document));
    await this.draw(document);
  }

  follow(document: vscode.TextDocument): void {
    if (document.uri.scheme === TREE) this.followCursor(vscode.window.activeTextEditor);
    if (!this.server.languages.includes(document.languageId)) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.changed.fire(Views.treeOf(document));
      if (this.graphs.has(document)) void this.draw(document);
    }, PAUSE);
  }

  private async draw(document: vscode.TextDocument): Promise<void> {
    let body: string;
    try {
      const dot = await this.server.ask<string>("graph", document);
      body = dot ? (await instance()).renderString(dot, { format: "svg_inline" }) : "Parsemend does not serve this file.";
    } catch (error) {
      body = escaped(`There is no graph: ${reason(error)}`);
    }
    const webview = this.graphs.get(document)?.webview;
    if (webview) {
      webview.html = `${PAGE}<style>svg { max-width: 100%; height: auto; }</style>${body}`;
    }
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.provider.dispose();
    this.changed.dispose();
    this.mark.dispose();
  }
}
