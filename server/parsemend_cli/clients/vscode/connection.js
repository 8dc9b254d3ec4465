/** JSON-RPC with a server's process. A packaged extension has no libraries, so that making one needs no Node.js. */
const { spawn } = require("node:child_process");

const CANCELLED = [-32800, -32801];

/** @typedef {{ id?: number | string, method?: string, params?: unknown, result?: unknown, error?: { code: number, message: string } }} Message */

class Connection {
  #asked = 0;
  #input = Buffer.alloc(0);
  /** @type {Map<number | string, (message: Message) => void>} */
  #waiting = new Map();
  #isOver = false;
  #process;

  /**
   * @param {string[]} command
   * @param {import("node:child_process").SpawnOptionsWithoutStdio} options
   * @param {{ hear: (method: string, params: never) => void, log: (text: string) => void, ended: () => void }} listener
   */
  constructor([program = "", ...words], options, listener) {
    this.listener = listener;
    this.#process = spawn(program, words, options);
    this.#process.stdout.on("data", (/** @type {Buffer} */ data) => {
      this.#read(data);
    });
    this.#process.stderr.on("data", (data) => {
      listener.log(String(data));
    });
    for (const source of [this.#process, this.#process.stdin]) {
      source.on("error", (/** @type {Error} */ error) => {
        listener.log(`${error.message}\n`);
      });
    }
    this.#process.on("close", () => {
      for (const answer of this.#waiting.values()) answer({ result: null });
      if (!this.#isOver) listener.ended();
      this.#isOver = true;
    });
  }

  /** @param {Buffer} data */
  #read(data) {
    this.#input = Buffer.concat([this.#input, data]);
    for (let head; (head = this.#input.indexOf("\r\n\r\n")) >= 0; ) {
      const end = head + 4 + Number(/Content-Length: (\d+)/i.exec(this.#input.toString("ascii", 0, head))?.[1] ?? 0);
      if (this.#input.length < end) return;
      /** @type {unknown} */
      const message = JSON.parse(this.#input.toString("utf-8", head + 4, end));
      this.#input = this.#input.subarray(end);
      this.#take(/** @type {Message} */ (message));
    }
  }

  /** @param {Message} message */
  #take(message) {
    if (message.method === undefined) {
      this.#waiting.get(message.id ?? "")?.(message);
      return;
    }
    // The server needs no result from any of its requests.
    if (message.id !== undefined) this.#send({ id: message.id, result: null });
    this.listener.hear(message.method, /** @type {never} */ (message.params));
  }

  /** @param {Message} message */
  #send(message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    if (!this.#isOver) this.#process.stdin.write(`Content-Length: ${String(Buffer.byteLength(body))}\r\n\r\n${body}`);
  }

  /** @param {string} method @param {unknown} params */
  tell(method, params) {
    this.#send({ method, params });
  }

  /**
   * Gives undefined if the answer is no longer wanted, and null if there is none.
   * @param {string} method @param {unknown} params @param {import("vscode").CancellationToken} [token]
   * @returns {Promise<unknown>}
   */
  ask(method, params, token) {
    if (this.#isOver) return Promise.resolve(null);
    const id = ++this.#asked;
    return new Promise((resolve, reject) => {
      const cancelling = token?.onCancellationRequested(() => {
        this.tell("$/cancelRequest", { id });
      });
      this.#waiting.set(id, ({ result, error }) => {
        this.#waiting.delete(id);
        cancelling?.dispose();
        if (error && !CANCELLED.includes(error.code)) reject(new Error(error.message));
        else resolve(result);
      });
      this.#send({ id, method, params });
    });
  }

  /** The server ends when its input does. */
  stop() {
    this.#isOver = true;
    this.#process.stdin.end();
  }
}

module.exports = { Connection };
