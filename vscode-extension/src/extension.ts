import * as vscode from "vscode";
import { Brackets } from "./brackets";
import { Languages } from "./languages";
import { Server } from "./server";
import { Views } from "./views";

const GRAMMARS = "**/{*.grammar,parsemend.toml}";
const CASES = "parsemend-cases";

interface Manifest {
  contributes: { languages: { id: string }[] };
}

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const manifest = context.extension.packageJSON as Manifest;
  const served = manifest.contributes.languages.map((language) => language.id).filter((id) => id !== CASES);
  const server = (running = new Server(served));
  const brackets = new Brackets();
  const languages = new Languages(server);
  const views = new Views(server);
  const watcher = vscode.workspace.createFileSystemWatcher(GRAMMARS);

  async function lookAround(): Promise<void> {
    languages.hasGrammars ||= (await vscode.workspace.findFiles(GRAMMARS, "**/node_modules/**", 1)).length > 0;
    languages.hasGrammars ||= await server.hasInstalledLanguages();
    await Promise.all(vscode.workspace.textDocuments.map((document) => languages.claim(document)));
    await languages.showActive();
  }

  async function restart(): Promise<void> {
    await server.stop();
    await lookAround();
  }

  /** The server hears of a change on disk a moment after we do. */
  function lookAroundSoon(): void {
    setTimeout(() => void lookAround(), 1000);
  }

  context.subscriptions.push(
    languages,
    views,
    brackets,
    watcher,
    watcher.onDidCreate(lookAroundSoon),
    watcher.onDidChange(lookAroundSoon),
    vscode.commands.registerCommand("parsemend.restart", restart),
    vscode.commands.registerTextEditorCommand("parsemend.showTree", (editor) => void views.showTree(editor.document)),
    vscode.commands.registerTextEditorCommand("parsemend.showGraph", (editor) => void views.showGraph(editor.document)),
    vscode.commands.registerTextEditorCommand("parsemend.showDiagrams", (editor) => void views.showDiagrams(editor.document)),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
      views.followCursor(textEditor);
      void brackets.show(textEditor);
    }),
    vscode.extensions.onDidChange(() => server.isOutdated && restart()),
    vscode.workspace.onDidOpenTextDocument((document) => languages.claim(document).then(() => languages.showActive())),
    vscode.workspace.onDidCloseTextDocument((document) => {
      languages.forget(document);
    }),
    vscode.workspace.onDidChangeTextDocument((event) => {
      views.follow(event.document);
    }),
    vscode.window.onDidChangeActiveTextEditor(() => languages.showActive()),
    vscode.workspace.onDidChangeWorkspaceFolders(lookAroundSoon),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("parsemend") && restart()),
  );
  await lookAround();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
