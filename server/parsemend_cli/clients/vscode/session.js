/** One run of the server: it is told of documents and files, and tells of problems and progress. */
const { homedir } = require("node:os");
const vscode = require("vscode");
const { Connection } = require("./connection");
const to = require("./convert");
const { register } = require("./providers");

/**
 * @import * as lsp from "vscode-languageserver-types"
 * @typedef {{ token: string, value: { kind: string, title?: string, message?: string } }} Progress
 * @typedef {{ registerOptions: { watchers: { globPattern: string, kind?: number }[] } }} Registration
 */

const CAPABILITIES = {
  window: { workDoneProgress: true },
  workspace: {
    workspaceEdit: { documentChanges: true, resourceOperations: ["rename"] },
    didChangeWatchedFiles: { dynamicRegistration: true },
    semanticTokens: { refreshSupport: true },
  },
  textDocument: {
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix", "source.fixAll"] } } },
    completion: { completionItem: { snippetSupport: true } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    hover: { contentFormat: ["markdown"] },
    publishDiagnostics: { tagSupport: { valueSet: [1] } },
    signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
  },
};
const [CREATED, CHANGED, DELETED] = [1, 2, 3];

/** @param {readonly vscode.WorkspaceFolder[]} folders */
const plainFolders = (folders) => folders.map(({ uri, name }) => ({ uri: uri.toString(), name }));

/** @param {vscode.TextDocument} document */
const named = (document) => ({ uri: document.uri.toString(), version: document.version });

class Session {
  #recolour = /** @type {vscode.EventEmitter<void>} */ (new vscode.EventEmitter());
  /** @type {Map<string, vscode.Disposable>} */
  #progress = new Map();
  /** @type {{ dispose: () => unknown }[]} */
  #held = [this.#recolour];
  #isStopped = false;
  #problems;
  #connection;

  /** @param {string} language @param {string[]} command @param {vscode.OutputChannel} output @param {() => void} ended */
  constructor(language, command, output, ended) {
    this.language = language;
    this.#held.push((this.#problems = vscode.languages.createDiagnosticCollection(language)));
    this.#connection = new Connection(command, { cwd: homedir() }, {
      hear: (method, params) => this.#listeners[method]?.(params),
      log: (text) => {
        output.append(text);
      },
      ended,
    });
  }

  /** @type {Record<string, (params: never) => void>} */
  #listeners = {
    "textDocument/publishDiagnostics": (/** @type {{ uri: string, diagnostics: lsp.Diagnostic[] }} */ { uri, diagnostics }) => {
      if (this.#isStopped) return;
      this.#problems.set(vscode.Uri.parse(uri), diagnostics.map((own) => Object.assign(to.diagnostic(own), { source: this.language })));
    },
    "window/showMessage": (/** @type {{ message: string }} */ { message }) => void vscode.window.showWarningMessage(message),
    "workspace/semanticTokens/refresh": () => {
      this.#recolour.fire();
    },
    "client/registerCapability": (/** @type {{ registrations: Registration[] }} */ { registrations }) => {
      for (const watcher of registrations.flatMap((own) => own.registerOptions.watchers)) this.#watch(watcher.globPattern, watcher.kind);
    },
    "$/progress": (/** @type {Progress} */ { token, value }) => {
      if (value.kind === "begin") this.#progress.set(token, vscode.window.setStatusBarMessage(`$(sync~spin) ${value.title ?? ""}`));
      if (value.kind === "end") this.#progress.get(token)?.dispose();
    },
  };

  /** @param {string} pattern @param {number} kinds A bit each for files that come, change and go. */
  #watch(pattern, kinds = 7) {
    const watcher = vscode.workspace.createFileSystemWatcher(pattern, !(kinds & 1), !(kinds & 2), !(kinds & 4));
    /** @param {number} type @returns {(uri: vscode.Uri) => void} */
    const tell = (type) => (uri) => {
      this.#connection.tell("workspace/didChangeWatchedFiles", { changes: [{ uri: uri.toString(), type }] });
    };
    this.#held.push(watcher, watcher.onDidCreate(tell(CREATED)), watcher.onDidChange(tell(CHANGED)), watcher.onDidDelete(tell(DELETED)));
  }

  async start() {
    const { workspace } = vscode;
    const answer = await this.#connection.ask("initialize", {
      processId: process.pid,
      workspaceFolders: plainFolders(workspace.workspaceFolders ?? []),
      capabilities: CAPABILITIES,
      initializationOptions: { undefinedNames: workspace.getConfiguration(this.language).get("undefinedNames", false) },
    });
    if (!answer || this.#isStopped) return;
    this.#connection.tell("initialized", {});
    const selector = ["file", "untitled"].map((scheme) => ({ language: this.language, scheme }));
    /** @param {string} what @param {vscode.TextDocument} document @param {() => object} more */
    const tell = (what, document, more = () => ({})) => {
      if (vscode.languages.match(selector, document)) this.#connection.tell(`textDocument/${what}`, { textDocument: named(document), ...more() });
    };
    /** @param {vscode.TextDocument} document */
    const open = (document) => {
      tell("didOpen", document, () => ({ textDocument: { ...named(document), languageId: this.language, text: document.getText() } }));
    };
    workspace.textDocuments.forEach(open);
    const { capabilities } = /** @type {{ capabilities: import("./providers").Capabilities }} */ (answer);
    this.#held.push(
      workspace.onDidOpenTextDocument(open),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        const changes = () => ({ contentChanges: contentChanges.map(({ range, text }) => ({ range: to.plainRange(range), text })) });
        if (contentChanges.length) tell("didChange", document, changes);
      }),
      workspace.onDidSaveTextDocument((document) => {
        tell("didSave", document);
      }),
      workspace.onDidCloseTextDocument((document) => {
        tell("didClose", document);
      }),
      workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        this.#connection.tell("workspace/didChangeWorkspaceFolders", { event: { added: plainFolders(added), removed: plainFolders(removed) } });
      }),
      ...register(this.#connection, selector, capabilities, this.#recolour.event),
    );
  }

  dispose() {
    this.#isStopped = true;
    this.#connection.stop();
    for (const held of [...this.#held, ...this.#progress.values()]) held.dispose();
  }
}

module.exports = { Session };
