/** Real VS Code with the packaged extension, in a headless browser. `parsemend` and `chromium` must be on the PATH. */
import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { chromium, type Browser, type Locator, type Page } from "playwright-core";

const PATIENCE = Number(process.env.PARSEMEND_TEST_PATIENCE ?? 90) * 1000;
const MILLISECONDS_A_KEY = 50;
const MILLISECONDS_A_LINE = 600;
const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
};

export interface Setup {
  files: Record<string, string>;
  settings?: Record<string, unknown>;
  untrusted?: boolean;
  /** To install; by default Parsemend's own. */
  extensions?: string[];
  /** By default that of the tests. */
  path?: string;
}

export class Workbench {
  private constructor(
    readonly page: Page,
    readonly folder: string,
    private readonly server: ChildProcess,
    private readonly browser: Browser,
  ) {}

  static async start({ files, settings, untrusted, extensions = ["parsemend.vsix"], path: PATH = process.env.PATH ?? "" }: Setup): Promise<Workbench> {
    const home = fs.mkdtempSync(path.join(tmpdir(), "parsemend-"));
    const folder = path.join(home, "project");
    const written = {
      ...files,
      "../user/User/settings.json": JSON.stringify({ ...SETTINGS, ...settings }),
      "../user/Machine/settings.json": JSON.stringify(settings ?? {}), // a remote window reads a path from here alone
      "../.profile": `export PATH='${PATH}'`, // VS Code takes its PATH from a login shell
    };
    for (const [name, text] of Object.entries(written)) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
    }
    const modules = path.resolve(process.env.CODE_SERVER ?? "../.tools/vscode", "node_modules");
    const node = path.join(modules, `node-linux-${process.arch}/bin/node`);
    const entry = [path.join(modules, "code-server/out/node/entry.js"), "--user-data-dir", "user", "--extensions-dir", "extensions"];
    const options = { cwd: home, env: { PATH, HOME: home, EXTENSIONS_GALLERY: "{}" } };
    execFileSync(node, [...entry, ...extensions.flatMap((file) => ["--install-extension", path.resolve(file)])], { ...options, stdio: "pipe" });

    const flags = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
    const trust = untrusted ? [] : ["--disable-workspace-trust"];
    const server = spawn(node, [...entry, ...flags, ...trust], { ...options, detached: true, stdio: ["ignore", "pipe", "ignore"] });
    const address = await new Promise<string>((resolve, reject) => {
      server.stdout.on("data", (data) => {
        const found = /HTTP server listening on (\S+)/.exec(String(data))?.[1];
        if (found) resolve(found);
      });
      server.on("exit", () => {
        reject(new Error("code-server did not start"));
      });
    });
    const browser = await chromium.launch({
      executablePath: execFileSync("which", ["chromium"], { encoding: "utf-8" }).trim(),
      args: ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    const page = await browser.newPage({ viewport: { width: 1100, height: 620 } });
    page.setDefaultTimeout(PATIENCE);
    await page.goto(`${address}?folder=${folder}`);
    await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    return new Workbench(page, folder, server, browser);
  }

  async stop(): Promise<void> {
    await this.browser.close();
    if (this.server.pid) process.kill(-this.server.pid, "SIGKILL");
    fs.rmSync(path.dirname(this.folder), { recursive: true, force: true, maxRetries: 5 });
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** As a person would: without its margins, and a key at a time. */
  async typeIn(text: string): Promise<void> {
    for (const line of text.trimEnd().split("\n")) {
      await this.page.keyboard.type(line.trim(), { delay: MILLISECONDS_A_KEY });
      await this.page.waitForTimeout(MILLISECONDS_A_LINE); // time for a popup to come
      await this.press("Enter");
      await this.page.waitForTimeout(MILLISECONDS_A_LINE);
    }
  }

  async see(selector: string, hasText?: string | RegExp): Promise<Locator> {
    const found = this.page.locator(selector, { hasText }).first();
    await found.waitFor();
    return found;
  }

  async open(name: string): Promise<void> {
    await (await this.see(".explorer-folders-view .monaco-list-row", name)).dblclick();
    await (await this.see(`.monaco-editor[data-uri$="/${name}"] .view-lines`)).click();
  }

  async command(title: string): Promise<void> {
    await this.press("F1");
    await (await this.see(".quick-input-box input")).fill(`>${title}`);
    await (await this.see(".quick-input-list .monaco-list-row", title)).click();
  }

  /** Opens the menu of fixes at the first error. */
  async quickFixes(title: string): Promise<void> {
    await this.see(".squiggly-error");
    await this.press("Control+Home", "F8");
    await this.see(".marker-widget");
    await this.press("Escape");
    await this.see("[class*=codicon-gutter-lightbulb], [class*=codicon-light-bulb], [class*=codicon-lightbulb]");
    await this.press("Control+.");
    await this.see(".action-widget", title);
  }

  /** Saves, and gives the file's text once it has changed on disk. */
  async save(name: string): Promise<string> {
    const read = () => fs.readFileSync(path.join(this.folder, name), "utf-8");
    const before = read();
    await this.press("Control+s");
    for (let waited = 0; [before, ""].includes(read()) && waited < PATIENCE; waited += 100) {
      await this.page.waitForTimeout(100);
    }
    return read();
  }
}

export function inVsCode(name: string, setup: Setup, steps: (code: Workbench) => Promise<void>): void {
  void test(name, async () => {
    const code = await Workbench.start(setup);
    try {
      await steps(code);
    } catch (error) {
      await code.page.screenshot({ path: "dist/failure.png" });
      throw error;
    } finally {
      await code.stop();
    }
  });
}
