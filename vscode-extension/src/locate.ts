import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const windows = process.platform === "win32";
const program = windows ? "parsemend.exe" : "parsemend";

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function isInside(file: string, folder: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

/** The server: by the setting, else in the workspace's environment, else on the PATH. */
export function locateServer(): string | undefined {
  const folders = (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  const searched = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  const chosen = vscode.workspace.getConfiguration("parsemend").get<string>("path", "").replace(/^~(?=[\\/])/, homedir());
  const environments = folders.flatMap((folder) =>
    [".venv", "venv"].map((name) => path.join(folder, name, windows ? "Scripts" : "bin")),
  );
  const candidates = chosen
    ? [...folders, ...searched, homedir()].map((folder) => path.resolve(folder, chosen))
    : [...environments, ...searched].map((folder) => path.join(folder, program));
  const isAllowed = (file: string) => vscode.workspace.isTrusted || !folders.some((folder) => isInside(file, folder));
  return candidates.filter(isAllowed).find(isProgram);
}

export function explainMissingServer(): void {
  const chosen = vscode.workspace.getConfiguration("parsemend").get<string>("path", "");
  const cause = chosen ? `The setting parsemend.path names no program: ${chosen}.` : "The Parsemend server was not found.";
  const advice = "To install it, run “pip install .” in Parsemend's folder; then restart the server, or set parsemend.path.";
  void vscode.window.showErrorMessage(`${cause} ${advice}`, "Restart Server", "Open Settings").then((choice) => {
    if (choice === "Restart Server") return vscode.commands.executeCommand("parsemend.restart");
    return choice && vscode.commands.executeCommand("workbench.action.openSettings", "parsemend.path");
  });
}
