/** The Model Context Protocol: the tools as a model sees them. `mcp/tools.ts` does their work. */

import { PassThrough } from "node:stream";
import {
  type CallToolResult,
  INVALID_REQUEST,
  type JSONRPCMessage,
  McpServer,
  PARSE_ERROR,
  parseJSONRPCMessage,
} from "@modelcontextprotocol/server";
import { serveStdio, StdioServerTransport } from "@modelcontextprotocol/server/stdio";
import { z } from "zod";
import { LANGUAGES } from "../../languages/registry.ts";
import { VERSION } from "../../version.ts";
import type { calls } from "../mcp/tools.ts";
import { Thread } from "../thread.ts";
import type { Host } from "../workspace.ts";

const LONGEST_MESSAGE = 2 ** 23;

const INSTRUCTIONS =
  "pmatch searches this project's code by its structure, whatever the names and the formatting. " +
  "Before writing a function, give a draft to similar to learn whether it exists. Use find where " +
  "a text search would miss other spellings. After copying and adapting code, run slips on it. " +
  "Answers always reflect the files as they are on disk.";

const FIND = `Find code by example, ignoring formatting, comments and the choice of names. \
Write the pattern as ordinary code: an expression, or whole statements. It is no regular expression.

- Names that are called, members, capitalised or predeclared match only themselves.
- Every other name is a wildcard for one whole operand (n, 500, a[i], f(y)). A name that recurs \
matches the same code each time, and different names match different code. That includes a lower-case \
package or receiver, such as os in os.exit(n); list it in keep to pin it.
- ... matches any arguments or statements, or none. It stays at its depth, so spell out each block \
on the way to what you want.
- Or use holes, as in ast-grep: $A is one expression, name or type, $_ binds nothing, and $$$ is \
like "...". With any hole, every plain name matches only itself.
- Matches are whole: x === x does not match a + b === b. Names are not resolved: sleep(x) does not \
match time.sleep(1). Modifiers and types count: const a = b does not match const a: T = b.

Examples:
  JSON.parse(JSON.stringify(x))
  mu.Lock(); defer mu.Unlock()
  useEffect(() => { ... }, [])
  while (...) { ... try { ... Thread.sleep(ms); ... } ... }
  $A.indexOf($B) !== -1

Each match is path:line:column, its code, and [name → what it matched], in order of path.`;

const SIMILAR = `Find code that was copied, even if it was then renamed, reformatted and edited.

With code: does this already exist? Give a whole function or a few statements, such as a draft of \
what you are about to write. It lists the places most like it, best first, with what differs ("-" \
is your code, "+" is theirs). It compares structure, so another algorithm for the same job is not \
found. This is quick.

Without code: lists the groups of copies among the files, those most worth merging first. This \
reads every file, so give paths in a large project.`;

const SLIPS = `Find the mistakes that copying code leaves behind. It changes no file.

Without patch: lists copies that were renamed in all places but one, such as \
"if (hi < 0) fail(lo)" after "if (lo < 0) fail(lo)", most certain first. Each names a word, what \
it probably should be, and the code that it was copied from. Some are deliberate, so read both \
pieces before you change anything. This reads every file, so give paths in a large project, wide \
enough to include the original.

With patch: after fixing a bug, give the diff. It lists the other places that still have the old \
code, under any names, each with the fix in its own names.`;

const COMMON = {
  paths: z.array(z.string().min(1)).max(1000).optional()
    .describe("Look only in these files and folders, given from the project's root. No globs."),
  language: z.string().optional()
    .describe(`Look only in this language: ${LANGUAGES.map(({ name }) => name).join(", ")}`),
  limit: z.int().min(1).max(100).default(20).describe("The most results on this page"),
  offset: z.int().min(0).max(100_000).default(0).describe("How many results to pass over"),
};

/** Serves a folder until standard input ends. */
export async function serve({ folder, setupFor, note }: Host): Promise<number> {
  const tools = new Thread<typeof calls>(
    new URL("../mcp/tools.ts", import.meta.url),
    (word) => "note" in word && note(word.note),
  );
  // The settings may have changed too.
  const configure = async (): Promise<void> => await tools.call("configure", setupFor([folder]));
  const answer = async (ask: () => Promise<string>): Promise<CallToolResult> => {
    await configure();
    return { content: [{ type: "text", text: await ask() }] };
  };
  configure().catch((error) => note(error.message));

  const input = new PassThrough();
  const transport = new StdioServerTransport(input, undefined, { maxBufferSize: Infinity });
  serveStdio(() => {
    const server = new McpServer({ name: "pmatch", version: VERSION }, {
      instructions: INSTRUCTIONS,
    });
    const annotations = { readOnlyHint: true, openWorldHint: false };
    server.registerTool("find", {
      title: "Find code by example",
      description: FIND,
      annotations,
      inputSchema: z.strictObject({
        pattern: z.string().describe("The code to look for"),
        keep: z.array(z.string()).optional().describe("Wildcards to match literally instead"),
        rename: z.array(z.string()).optional().describe("Literal names to make wildcards instead"),
        ...COMMON,
      }),
    }, (query, { mcpReq }) => answer(() => tools.call("find", query, mcpReq.signal)));
    server.registerTool("similar", {
      title: "Find similar code",
      description: SIMILAR,
      annotations,
      inputSchema: z.strictObject({
        code: z.string().optional().describe("The code to look for"),
        min_similarity: z.number().gt(0).max(1).optional().describe("Usually 0.7; 0.5 is loose"),
        min_tokens: z.int().min(1).optional().describe("The smallest copy in a group, usually 50"),
        ...COMMON,
      }),
    }, (query, { mcpReq }) => answer(() => tools.call("similar", query, mcpReq.signal)));
    server.registerTool("slips", {
      title: "Find copy-and-paste mistakes",
      description: SLIPS,
      annotations,
      inputSchema: z.strictObject({
        patch: z.string().optional().describe("A unified diff, as from git diff"),
        min_confidence: z.number().min(0).max(1).optional()
          .describe("Usually 0.5; most findings below that are wrong"),
        ...COMMON,
      }),
    }, (query, { mcpReq }) => answer(() => tools.call("slips", query, mcpReq.signal)));
    return server;
  }, { transport, onerror: (error) => note(error.message) });

  for await (const line of linesOf(Deno.stdin.readable)) {
    const refusal = refusalOf(line);
    if (refusal === undefined) input.write(`${line}\n`);
    else await transport.send(refusal as JSONRPCMessage);
  }
  return 0;
}

/** The lines that are not blank. Of one that is too long, only the start is kept. */
async function* linesOf(bytes: ReadableStream<BufferSource>): AsyncGenerator<string> {
  let line = "";
  for await (const chunk of bytes.pipeThrough(new TextDecoderStream())) {
    for (const [at, piece] of chunk.split("\n").entries()) {
      if (at > 0 && line.trim() !== "") yield line;
      if (at > 0) line = "";
      if (line.length <= LONGEST_MESSAGE) line += piece;
    }
  }
}

/** The error for a line that is no message. The package would leave the client waiting. */
function refusalOf(line: string): object | undefined {
  const refusal = (code: number, message: string, id?: unknown): object => ({
    jsonrpc: "2.0",
    id: typeof id === "string" || typeof id === "number" ? id : null,
    error: { code, message },
  });
  if (line.length > LONGEST_MESSAGE) {
    const id = /"id"\s*:\s*(\d+)/.exec(line.slice(0, 100) + line.slice(-100))?.[1];
    return refusal(INVALID_REQUEST, `Over ${LONGEST_MESSAGE} characters; send less`, id && +id);
  }
  let message;
  try {
    parseJSONRPCMessage(message = JSON.parse(line));
  } catch {
    return message === undefined
      ? refusal(PARSE_ERROR, "Not JSON; send one message a line")
      : refusal(INVALID_REQUEST, "Not a JSON-RPC 2.0 message", message?.id);
  }
}
