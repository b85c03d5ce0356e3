import { type Command, flagsOf } from "./command.ts";

/** The commands by task, as in the guide. */
const GROUPS = {
  "Search and review code, with no set-up": ["find", "similar", "slips", "compare"],
  "Set up a project": ["init", "build", "lsp", "mcp"],
  "Match exactly, token for token": ["search", "clones", "check", "dict", "scan"],
  "Look after a database": ["info", "show", "verify", "remove", "compact", "merge"],
};

/** The help for `pmatch` itself. */
export function overview(commands: Record<string, [summary: string, unknown]>): string {
  const width = Math.max(...Object.keys(commands).map((name) => name.length));
  const groups = Object.entries(GROUPS).map(([title, names]) =>
    `${title}:\n${columns(names.map((name) => [name.padEnd(width), commands[name][0]]))}`
  );
  return `Find code by example, its copies and the bugs in them, up to a consistent renaming.

Usage: pmatch COMMAND [options]

${groups.join("\n")}
Example:
  pmatch find 'JSON.parse(JSON.stringify(x))' src
  pmatch similar src

Run "pmatch COMMAND --help" for a command's options, or "pmatch --version".
`;
}

/** The help for one command. */
export function helpFor(name: string, summary: string, command: Command): string {
  const flags = Object.entries(flagsOf(command)).map(([long, flag]) => [
    `${flag.short ? `-${flag.short}, ` : ""}--${long}${flag.value ? ` ${flag.value}` : ""}`,
    flag.help,
  ]);
  return `${summary}.

Usage: ${["pmatch", name, command.usage, "[options]"].filter(Boolean).join(" ")}
${command.details ? `\n${command.details}\n` : ""}
Options:
${columns(flags)}
Example:
  ${command.example}
`;
}

function columns(rows: string[][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join("");
}
