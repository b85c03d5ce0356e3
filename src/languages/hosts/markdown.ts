/** The fenced code of Markdown. */

import type { Block, Host } from "../engine/language.ts";
import { ASTRO, HTML, sourceOf, SVELTE, VUE } from "./markup.ts";

/** A fence, at any depth of a list, and what follows it. */
const OPENING = /^[ \t]*(?:(?:[-+*]|\d+[.)])[ \t]+)?(`{3,}(?=[^`\n]*$)|~{3,})(.*)\n?/gm;
/** As in `js`, `rust,ignore`, `ts{1,3}`, `{python}` and `{.c #id}`. */
const LANGUAGE = /^[\s{.]*(?:code-(?:block|cell)\}\s*)?([\w+#-]*)/;
const NESTED = new Map([["html", HTML], ["vue", VUE], ["svelte", SVELTE], ["astro", ASTRO]]);

export const MARKDOWN: Host = {
  blocksIn(text): Block[] {
    const source = sourceOf(text), blocks: Block[] = [];
    for (let at = 0, found; OPENING.lastIndex = at, found = OPENING.exec(source);) {
      const [line, fence, info] = found, language = LANGUAGE.exec(info)![1].toLowerCase();
      const closing = new RegExp(`^[ \\t]*${fence[0]}{${fence.length},}[ \\t]*$`, "gm");
      const start = closing.lastIndex = found.index + line.length, closed = closing.exec(source);
      const end = closed?.index ?? source.length;
      const inner = NESTED.get(language)?.blocksIn(text.subarray(start, end));
      for (const block of inner ?? [{ start: 0, end: end - start, language }]) {
        blocks.push({ ...block, start: start + block.start, end: start + block.end });
      }
      at = end + (closed?.[0].length ?? 0);
    }
    return blocks;
  },
};
