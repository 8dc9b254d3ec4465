import * as vscode from "vscode";

interface Packaged {
  id: string;
  language: string;
}

/** The ids and names of the languages that have an extension from `parsemend package`. They are left to it. */
export function packagedLanguages(): string[] {
  const own = vscode.extensions.all.map((extension) => (extension.packageJSON as { parsemend?: Packaged }).parsemend);
  return own.flatMap((packaged) => (packaged ? [packaged.id, packaged.language] : []));
}
