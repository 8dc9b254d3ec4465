import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { explainMissingServer, locateServer } from "./locate";
import { middleware } from "./middleware";
import { packagedLanguages } from "./packaged";

/** The server's process. It starts when it is first needed. */
export class Server {
  private client: Promise<LanguageClient | undefined> | undefined;
  private readonly output = vscode.window.createOutputChannel("Parsemend", { log: true });
  private packaged = packagedLanguages();

  constructor(private readonly ownLanguages: string[]) {}

  get languages(): string[] {
    const also = vscode.workspace.getConfiguration("parsemend").get<string[]>("alsoServe", []);
    return [...this.ownLanguages, ...also].filter((language) => !this.packaged.includes(language));
  }

  /** One of the server's own requests. Gives null if there is no server. */
  async ask<Answer>(what: "language" | "tree" | "graph" | "reference", document: vscode.TextDocument): Promise<Answer | null> {
    const client = await (this.client ??= this.start());
    if (!client) return null;
    const uri = client.code2ProtocolConverter.asUri(document.uri);
    return client.sendRequest<Answer | null>(`parsemend/${what}`, { uri });
  }

  /** Whether pip has installed a language beside the server. This starts no server. */
  async hasInstalledLanguages(): Promise<boolean> {
    const command = locateServer();
    if (!command) return false;
    const listing = await promisify(execFile)(command, ["languages", "--output", "json"], { cwd: __dirname }).catch(() => undefined);
    return listing?.stdout.includes('"origin": "installed"') ?? false;
  }

  /** Whether an extension of a packaged language has come or gone. */
  get isOutdated(): boolean {
    return String(packagedLanguages()) !== String(this.packaged);
  }

  async stop(): Promise<void> {
    this.packaged = packagedLanguages();
    const stopping = this.client;
    this.client = undefined;
    const client = await stopping;
    if (client?.isRunning()) await client.stop();
  }

  private async start(): Promise<LanguageClient | undefined> {
    const command = locateServer();
    if (!command) {
      explainMissingServer();
      return undefined;
    }
    const env = vscode.workspace.isTrusted ? process.env : { ...process.env, PARSEMEND_TRUST_NOTHING: "1" };
    const client = new LanguageClient(
      "parsemend",
      "Parsemend",
      { command, args: ["serve"], options: { cwd: homedir(), env } },
      {
        documentSelector: this.languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
        initializationOptions: {
          diagnostics: "push",
          leaveAlone: this.packaged,
          undefinedNames: vscode.workspace.getConfiguration("parsemend").get("undefinedNames", false),
        },
        middleware,
        outputChannel: this.output,
      },
    );
    // The client itself tells the user why a start failed.
    return client.start().then(
      () => client,
      () => undefined,
    );
  }
}
