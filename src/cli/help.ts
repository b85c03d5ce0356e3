import { type Command, flagsOf } from "./command.ts";

/** The help for `pmatch` itself. */
export function overview(commands: Record<string, [summary: string, unknown]>): string {
  return `Find code by example, its copies and the bugs in them, up to a consistent renaming.

Usage: pmatch COMMAND [options]

Commands:
${columns(Object.entries(commands).map(([name, [summary]]) => [name, summary]))}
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
