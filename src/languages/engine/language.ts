import type { Grammar } from "./grammar.ts";
import type { ImportRule } from "./import_reader.ts";
import type { Lexer } from "./lexer.ts";
import type { Syntax } from "./syntax.ts";

/** How a language is read: what its file exports. */
export interface Definition {
  readonly syntax: Syntax<Lexer>;
  readonly grammar: Grammar;
  /** The words that can open an import. */
  readonly imports: Record<string, ImportRule>;
}

/** All that is known of a language. */
export interface Language extends Definition {
  readonly name: string;
  /** Languages of one family give ordinary code the same tokens. Databases store this name. */
  readonly family: string;
  /** Raised whenever a change to the lexer changes any text's tokens. */
  readonly revision: number;
  /** Other names for it, in lower case. */
  readonly aliases: readonly string[];
  /** In lower case, with the dot. */
  readonly extensions: readonly string[];
  /** The programs that a `#!` line names for it, without version numbers. */
  readonly interpreters: readonly string[];
}
