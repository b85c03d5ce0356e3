/** The scripts of HTML, and of the components that are written like it. */

import type { Block, Host } from "../engine/language.ts";

/** A comment, or an opening tag with its name and attributes. One just after a quote is text. */
const OPENING = /<!--|(?<!["'`])<([a-z][^\s/<>]*)((?:=\s*"[^"]*"|=\s*'[^']*'|[^<>])*)>?/gi;
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s]*)))?/g;
/** The elements of HTML that hold no tags. */
const RAW = /^(?:script|style|textarea|title|xmp)$/;
const FRONT_MATTER = /^(\s*(?:<!--[^]*?-->\s*)?---)([^]*?)(?:\n[ \t]*---|$)/;
/** Its script is the same in every report, and is nobody's source. */
const OWN_REPORT = /^<!DOCTYPE html>[^]{0,600}? pmatch<\/title>/;

/** By the end of a `type` or a `lang`. Scripts of other kinds hold data, or templates. */
const LANGUAGES: [RegExp, string][] = [
  [/^(?:|module|jsx?|babel|partytown|(?:java|ecma|j)script[\d.]*)$/, "javascript"],
  [/^(?:ts|typescript)$/, "typescript"],
  [/^tsx$/, "tsx"],
];

export const HTML: Host = {
  blocksIn(text): Block[] {
    const source = sourceOf(text);
    return OWN_REPORT.test(source) ? [] : scriptsIn(source);
  },
};

export const SVELTE: Host = { blocksIn: (text) => scriptsIn(sourceOf(text)) };

/** Every element at the top but the template holds plain text, such as `<docs>` does. */
export const VUE: Host = { blocksIn: (text) => scriptsIn(sourceOf(text), { isFlat: true }) };

export const ASTRO: Host = {
  blocksIn(text): Block[] {
    const source = sourceOf(text), [whole = "", fence, code] = FRONT_MATTER.exec(source) ?? [];
    const language = "typescript", scripts = scriptsIn(source, { from: whole.length, language });
    if (whole === "") return scripts;
    return [{ start: fence.length, end: fence.length + code.length, language }, ...scripts];
  },
};

/** With one character a byte, an index is also an offset. */
export function sourceOf(text: Uint8Array): string {
  return new TextDecoder("latin1").decode(text);
}

function scriptsIn(
  source: string,
  { from = 0, isFlat = false, language: usual = "javascript" } = {},
): Block[] {
  const blocks: Block[] = [];
  for (let at = from, found; OPENING.lastIndex = at, found = OPENING.exec(source);) {
    const [tag, written, attributes] = found, name = written?.toLowerCase();
    const start = at = found.index + tag.length;
    if (name === undefined) at = endOf(source, /-->/g, found.index + "<!".length);
    else if (!tag.endsWith(">") || tag.endsWith("/>")) continue;
    else if (isFlat && name === "template") at = templateEnd(source, at);
    else if (RAW.test(name) || (isFlat && /^[\w-]+$/.test(name))) {
      const end = at = endOf(source, new RegExp(`</${name}(?![^\\s/>])`, "gi"), start);
      const language = name === "script" ? languageOf(attributes, usual) : undefined;
      if (language !== undefined) blocks.push({ ...withoutWrapping(source, start, end), language });
    }
  }
  return blocks;
}

/** Where `pattern` next matches, or the end. */
function endOf(source: string, pattern: RegExp, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(source)?.index ?? source.length;
}

/** Templates nest, and need not be HTML. So one ends at the left margin, or just before a script. */
function templateEnd(source: string, from: number): number {
  return endOf(source, /^<\/template\b|<\/template>\s*<script\b|^<script\b/gim, from);
}

function languageOf(attributes: string, usual: string): string | undefined {
  const values = new Map(
    attributes.toLowerCase().matchAll(ATTRIBUTE).map((
      [, name, ...forms],
    ) => [name, forms.join("")]),
  );
  const kind = (values.get("lang") || values.get("type") || values.get("language") || "")
    .replace(/;.*|^\s*\w+\/(?:x-)?/gs, "").trim();
  return kind === "" ? usual : LANGUAGES.find(([pattern]) => pattern.test(kind))?.[1];
}

/** Old pages hide their scripts in a comment, and XHTML in a section of data. */
function withoutWrapping(source: string, start: number, end: number): Omit<Block, "language"> {
  const code = source.slice(start, end), [opening] = /^\s*(?:<!--|<!\[CDATA\[)/.exec(code) ?? [];
  if (opening === undefined) return { start, end };
  const closed = code.trimEnd(), isClosed = /(?:--|\]\])>$/.test(closed.slice(opening.length));
  return { start: start + opening.length, end: isClosed ? start + closed.length - 3 : end };
}
