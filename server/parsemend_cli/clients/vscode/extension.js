/** The extension of a packaged language. What differs between languages is in its manifest, and nothing of it here. */
const path = require("node:path");
const vscode = require("vscode");
const { findPython } = require("./python");
const { Session } = require("./session");

const MOST_RESTARTS = 3;

/** @param {string} program A workspace that is not trusted supplies none. */
function isAllowed(program) {
  return vscode.workspace.isTrusted || !vscode.workspace.getWorkspaceFolder(vscode.Uri.file(program));
}

/** @param {vscode.ExtensionContext} context */
async function activate(context) {
  /** @type {unknown} */
  const manifest = context.extension.packageJSON;
  const { id, module } = /** @type {{ parsemend: { id: string, module: string } }} */ (manifest).parsemend;
  const output = vscode.window.createOutputChannel(id);
  /** @type {Session | undefined} */
  let session;
  let failures = 0;

  /** @param {string} message */
  async function complain(message) {
    const choice = await vscode.window.showErrorMessage(message, "Try Again", "Open Settings");
    if (choice === "Try Again") await restart();
    if (choice === "Open Settings") await vscode.commands.executeCommand("workbench.action.openSettings", `${id}.python`);
  }

  function ended() {
    void (++failures <= MOST_RESTARTS ? start() : complain(`The server of ${id} keeps stopping. The Output panel has what it said.`));
  }

  async function start() {
    const chosen = /** @type {string} */ (vscode.workspace.getConfiguration(id).get("python"));
    const python = await findPython(chosen, isAllowed);
    session?.dispose();
    session = python ? new Session(id, [python, "-I", path.join(context.extensionPath, "server", module), "serve"], output, ended) : undefined;
    const cause = chosen ? `the setting ${id}.python names none` : "none was found";
    if (session) await session.start();
    else void complain(`${id} needs Python 3.11 or later, and ${cause}. Install it from python.org or with your system's packages.`);
  }

  function restart() {
    failures = 0;
    return start();
  }

  context.subscriptions.push(
    output,
    { dispose: () => session?.dispose() },
    vscode.commands.registerCommand(`${id}.restart`, restart),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(id) && restart()),
  );
  await start();
}

module.exports = { activate };
