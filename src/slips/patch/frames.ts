/** Finds the text around a hunk, which says whether it lies in a string, a tag or a wrapped line. */

import { languageNamed } from "../../languages/registry.ts";
import type { Scope } from "../../segment/scope.ts";
import { loadFile, type SourceFile } from "../../sources/load.ts";
import { byPath, toText } from "../../utf8.ts";
import { filesOf } from "../files.ts";
import type { Hunk } from "./diff.ts";

/** All of a file before some lines, and all after them. */
export interface Frame {
  head: string;
  tail: string;
}

/**
 * Returns a function that gives a hunk's frame, if the scope has its file with either of its sides.
 * Languages whose lines can be read alone get none.
 */
export function framesIn(scope: Scope): (hunk: Hunk, language: string) => Frame | undefined {
  const texts = new Map<string, string[]>();
  return ({ path, lines }, language) => {
    if (path === "" || !languageNamed(language).grammar.wrapsInParentheses) return undefined;
    if (!texts.has(path)) {
      const loaded = filesNamed(path, scope).map((file) => loadFile(file, scope.alphabet));
      texts.set(
        path,
        loaded.flatMap((text) => typeof text === "string" ? [] : `\n${toText(text)}\n`),
      );
    }
    for (const other of "-+") {
      const side = lines.filter(([sign]) => sign !== other).map((line) => `${line.slice(1)}\n`)
        .join("");
      for (const text of texts.get(path)!) {
        const at = text.indexOf(`\n${side}`) + 1;
        if (at > 0 && side !== "") {
          return { head: text.slice(0, at), tail: text.slice(at + side.length) };
        }
      }
    }
  };
}

/** A patch's paths start at some folder above or below the current one. */
export function isPathOf(inPatch: string, path: string): boolean {
  return `/${path}`.endsWith(`/${inPatch}`) || inPatch.endsWith(`/${path}`);
}

function filesNamed(wanted: string, scope: Scope): SourceFile[] {
  const name = `/${wanted.slice(wanted.lastIndexOf("/") + 1)}`;
  const indexed = scope.segments.flatMap((live) => {
    const { segment } = live;
    const named = [...live.documents()].filter((at) =>
      `/${segment.documents.path(at)}`.endsWith(name)
    );
    return filesOf(scope, segment, named);
  });
  return scope.unindexed.concat(indexed).filter(({ path }) => isPathOf(wanted, path)).sort(byPath);
}
