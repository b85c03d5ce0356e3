/** Speaks JSON-RPC to a server's process, in any form that a client might, right or wrong. */

import { pathToFileURL } from "node:url";

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

export class Peer {
  /** What the server has said that nobody has waited for yet. */
  unread = [];
  stderr = "";
  #writer;
  #wake = Promise.withResolvers();
  #ended = false;
  #nextId = 1;

  /** `child` has piped streams. Messages are lines, unless they have `headers`. */
  constructor(child, { headers = false } = {}) {
    this.child = child;
    this.headers = headers;
    this.#writer = child.stdin.getWriter();
    this.done = Promise.all([this.#listen(), this.#keepErrors()]).then(() => child.status);
  }

  static async mcp(child) {
    const peer = new Peer(child), clientInfo = { name: "test", version: "1" };
    await peer.ask("initialize", { protocolVersion: "2025-06-18", capabilities: {}, clientInfo });
    await peer.notify("notifications/initialized");
    return peer;
  }

  static async lsp(child, root, capabilities = {}) {
    const peer = new Peer(child, { headers: true }), rootUri = root && pathToFileURL(root).href;
    await peer.ask("initialize", { processId: null, rootUri, capabilities });
    await peer.notify("initialized", {});
    return peer;
  }

  write(text) {
    const header = `Content-Length: ${encoder.encode(text).length}\r\n\r\n`;
    return this.#writer.write(encoder.encode(this.headers ? header + text : `${text}\n`));
  }

  notify(method, params) {
    return this.write(JSON.stringify({ jsonrpc: "2.0", method, params }));
  }

  /** Sends a request, and returns its id. */
  async send(method, params) {
    const id = this.#nextId++;
    await this.write(JSON.stringify({ jsonrpc: "2.0", id, method, params }));
    return id;
  }

  replyTo(id) {
    return this.next((message) => message.id === id && message.method === undefined);
  }

  /** The result of a request that must succeed. */
  async ask(method, params) {
    const { result, error } = await this.replyTo(await this.send(method, params));
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  /** The text that an MCP tool answers with. */
  async tool(name, query) {
    const { content: [{ text }], isError } = await this.ask("tools/call", {
      name,
      arguments: query,
    });
    if (isError) throw new Error(text);
    return text;
  }

  /** Opens a text as its version 1, or replaces it, and waits for that version's diagnostics. */
  async edit(uri, version, text, languageId = "") {
    const textDocument = { uri, version };
    await (version === 1
      ? this.notify("textDocument/didOpen", { textDocument: { ...textDocument, text, languageId } })
      : this.notify("textDocument/didChange", { textDocument, contentChanges: [{ text }] }));
    return await this.diagnostics(uri, (params) => params.version === version);
  }

  async diagnostics(uri, isWanted = () => true) {
    const { params } = await this.next(({ method, params }) =>
      method === "textDocument/publishDiagnostics" && params.uri === uri && isWanted(params)
    );
    return params.diagnostics;
  }

  /** Takes the first message that passes a test, once there is one. */
  async next(isWanted) {
    for (;; await this.#wake.promise) {
      const at = this.unread.findIndex(isWanted);
      if (at >= 0) return this.unread.splice(at, 1)[0];
      if (this.#ended) throw new Error(`The server ended: ${this.stderr}`);
    }
  }

  /** Ends the server's input, which must end it. */
  async [Symbol.asyncDispose]() {
    await this.#writer.close().catch(() => {});
    await this.done;
  }

  async #listen() {
    let bytes = new Uint8Array(0);
    for await (const chunk of this.child.stdout) {
      bytes = await new Blob([bytes, chunk]).bytes();
      for (let range; (range = this.#first(bytes)); bytes = bytes.subarray(range[1])) {
        this.unread.push(JSON.parse(decoder.decode(bytes.subarray(...range))));
      }
      this.#wake.resolve();
      this.#wake = Promise.withResolvers();
    }
    this.#ended = true;
    this.#wake.resolve();
  }

  /** The bytes of the first message, if all of it has come. */
  #first(bytes) {
    if (!this.headers) return bytes.includes(10) && [0, bytes.indexOf(10) + 1];
    const [header, length] =
      /^Content-Length: (\d+)\r\n\r\n/.exec(decoder.decode(bytes.subarray(0, 40))) ?? [];
    const end = header?.length + Number(length);
    return end <= bytes.length && [header.length, end];
  }

  async #keepErrors() {
    for await (const text of this.child.stderr.pipeThrough(new TextDecoderStream())) {
      this.stderr += text;
    }
  }
}
