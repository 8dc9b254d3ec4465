import { homedir } from "node:os";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { explainMissingServer, locateServer } from "./locate";

/** The server's process. It starts when it is first needed. */
export class Server {
  private client: Promise<LanguageClient | undefined> | undefined;
  private readonly output = vscode.window.createOutputChannel("Parsemend", { log: true });

  constructor(private readonly ownLanguages: string[]) {}

  get languages(): string[] {
    return [...this.ownLanguages, ...vscode.workspace.getConfiguration("parsemend").get<string[]>("alsoServe", [])];
  }

  /** One of the server's own requests. Gives null if there is no server. */
  async ask<Answer>(what: "language" | "tree" | "graph", document: vscode.TextDocument): Promise<Answer | null> {
    const client = await (this.client ??= this.start());
    if (!client) return null;
    const uri = client.code2ProtocolConverter.asUri(document.uri);
    return client.sendRequest<Answer | null>(`parsemend/${what}`, { uri });
  }

  async stop(): Promise<void> {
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
          undefinedNames: vscode.workspace.getConfiguration("parsemend").get("undefinedNames", false),
        },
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
