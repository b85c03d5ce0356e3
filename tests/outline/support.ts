import { lex } from "../../src/languages/engine/tokenize.ts";
import { languageNamed } from "../../src/languages/registry.ts";
import { outlineOf } from "../../src/outline/outline_build.ts";
import { toBytes, toText } from "../../src/utf8.ts";

export function outline(name, code) {
  const language = languageNamed(name), text = toBytes(code);
  return outlineOf({ text, tokens: lex(text, language) }, language);
}

/** The source of a range of a view's tokens. */
export function source(view, { from, to }) {
  return toText(view.text, view.starts[from], view.endOf(from, to));
}
