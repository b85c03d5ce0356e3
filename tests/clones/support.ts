import { clonesOf } from "../../src/clones/pipeline.ts";
import { languageOfPath } from "../../src/languages/registry.ts";
import { Alphabet } from "../../src/tokens/alphabet.ts";
import { resolveRules } from "../../src/tokens/rules.ts";
import { normalize } from "../../src/utf8.ts";

export function alphabetOf(options = {}) {
  return new Alphabet(resolveRules(options));
}

/** The documents of `files`, a map from path to text, in path order. */
export function documentsOf(files, alphabet = alphabetOf()) {
  return Object.keys(files).sort().flatMap((path) => {
    const isCode = alphabet.rules.alphabet === "code";
    const dialect = isCode ? languageOfPath(path, {}) : alphabet.dialects[0];
    return [...alphabet.documents(path, normalize(files[path]), dialect)];
  });
}

export function clonesOfFiles(files, options = {}) {
  const alphabet = alphabetOf(options), documents = documentsOf(files, alphabet);
  return clonesOf({ count: documents.length, document: (i) => documents[i] }, alphabet, options);
}

/** Each group as a list of `path:line`. */
export function placesOf({ groups }) {
  return groups.map(({ fragments }) => fragments.map(({ path, start }) => `${path}:${start.line}`));
}

/** A function of about 80 tokens on 12 lines, whose names end in `suffix`. */
export function F(suffix = "") {
  return `function total$(items$, limit$) {
  let sum$ = 0;
  for (const item$ of items$) {
    if (item$.price > limit$ && !item$.free) {
      sum$ += item$.price * item$.count;
    } else {
      log$("skipped", item$);
    }
  }
  while (sum$ > 100) sum$ = sum$ / 2 - limit$;
  return sum$;
}
`.replaceAll("$", suffix);
}

/** As `F`, with another shape and another first and last token. */
export function G(suffix = "") {
  return `const parse$ = async (text$) => {
  const parts$ = text$.split(":");
  try {
    const head$ = await fetch$(parts$[0] + "/" + parts$[1]);
    if (head$ === null) throw new Error("missing " + text$);
    return head$.body ?? parts$.length;
  } catch (error$) {
    report$(error$, text$);
  }
};
`.replaceAll("$", suffix);
}

/** A third shape. */
export function H(suffix = "") {
  return `class Stack$ extends Base$ {
  push(value$) {
    this.items$[this.size$++] = value$;
    if (this.size$ >= this.items$.length) this.grow$(2 * this.size$);
  }
  pop() {
    return this.size$ === 0 ? undefined : this.items$[--this.size$];
  }
}
void 0
`.replaceAll("$", suffix);
}
