/**
 * Turns wildcards into the source of regular expressions. The packages that do this take longer to
 * load than a walk over thousands of files takes.
 *
 * @module
 */

const CLASSES: Record<string, string> = {
  alnum: "\\dA-Za-z",
  alpha: "A-Za-z",
  ascii: "\\0-\\x7f",
  blank: "\\t ",
  cntrl: "\\0-\\x1f\\x7f",
  digit: "\\d",
  graph: "!-~",
  lower: "a-z",
  print: " -~",
  punct: "!-/:-@\\[-`{-~",
  space: "\\t-\\r ",
  upper: "A-Z",
  word: "\\w",
  xdigit: "\\dA-Fa-f",
};

/** The source for `*`: any part of one name. */
export const ANY_NAME = "[^/]*";
const NOTHING = "(?!)";
const WINDOWS = Deno.build.os === "windows";

const GIT_PART = /\*+\/?|\[[!^]?(?=((?:\[:\w*:\]|\\.|[^\\])(?:\[:\w*:\]|\\.|[^\\\]])*))\1\]|\\?./gs;
const GLOB_PART = /[?*+@!]\(|\*+|\[!?(?:\[:\w*:\]|\\.|[^\\\]])*\]|\\?./gs;
const SET_PART = /\[:(\w*):\]|\\?(.)(?:-\\?(.))?/gs;

/** A pattern as `.gitignore` reads it, without its `!` and its outer slashes. */
export function gitPatternSource(pattern: string): string {
  return pattern.replace(GIT_PART, (part, set: string | undefined, at: number) => {
    if (set !== undefined) return setSource(set, /^\[[!^]/.test(part));
    if (part[0] !== "*") return part === "[" || part === "\\" ? NOTHING : characterSource(part);
    const slash = part.endsWith("/") ? "/" : "";
    const crosses = part[1] === "*" && (at === 0 || pattern[at - 1] === "/");
    if (crosses && slash) return "(?:[^/]*/)*";
    return crosses && at + part.length === pattern.length ? "[^]*" : ANY_NAME + slash;
  });
}

/** A shell's glob, with `**`, braces and groups such as `@(a|b)`. It may match a final slash. */
export function globSource(glob: string): string {
  const names = glob.split(WINDOWS ? /[\\/]+/ : /\/+/);
  return names.map((name, index) => {
    if (name === "**") return "(?:[^/]*/)*" + (index === names.length - 1 ? ANY_NAME : "");
    return nameSource(name) + (index === names.length - 1 ? "/*" : "/+");
  }).join("");
}

/** A name in which some group is left open stands for itself. */
function nameSource(name: string): string {
  const open: string[] = [];
  let isWhole = true;
  const source = name.replace(GLOB_PART, (part) => {
    const inner = open.at(-1);
    if (part === "{" || /^[^\\]\($/.test(part)) {
      open.push(part[0]);
      return part === "!(" ? "(?!" : "(?:";
    }
    if (inner !== undefined && part === (inner === "{" ? "," : "|")) return "|";
    if (inner !== undefined && part === (inner === "{" ? "}" : ")")) {
      open.pop();
      return inner === "!" ? `)${ANY_NAME}` : "{@".includes(inner) ? ")" : `)${inner}`;
    }
    if (part === "[" || part === "\\") isWhole = false;
    if (part[0] === "[") return setSource(part.replace(/^\[!?|\]$/g, ""), part[1] === "!");
    return part[0] === "*" ? ANY_NAME : characterSource(part);
  });
  return isWhole && open.length === 0 ? source : name.replace(/./gs, literal);
}

function setSource(members: string, negated: boolean): string {
  const source = members.replace(SET_PART, (_, name?: string, from = "", to = "") => {
    if (name !== undefined) return Object.hasOwn(CLASSES, name) ? CLASSES[name] : "";
    return to > from ? `${literal(from)}-${literal(to)}` : literal(from);
  });
  return `(?!/)[${negated ? "^" : ""}${source}]`;
}

/** A `?`, or a character that may be escaped. */
function characterSource(part: string): string {
  return part === "?" ? "[^/]" : literal(part.at(-1)!);
}

function literal(character: string): string {
  return "\\^$.*+?()[]{}|-".includes(character) ? `\\${character}` : character;
}
