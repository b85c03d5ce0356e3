/** Marks the code that looks alike without having been copied, or that cannot be merged. */

import { importRanges } from "../../findings/import_blocks.ts";
import { tableRanges } from "../../findings/noise.ts";
import { Kind } from "../../languages/token_list.ts";
import { type FunctionSpan, Mark, type Outline, type Statement } from "../../outline/outline.ts";
import { Is, symbolSet } from "../../outline/view/symbols.ts";
import { Trait } from "../../outline/view/traits.ts";
import type { View } from "../../outline/view/view.ts";
import { firstWhere } from "../../succinct/arrays.ts";
import type { Document } from "../../tokens/alphabet.ts";
import { type Code, Flag } from "../align/code.ts";
import type { BoilerplateCounts } from "../similar_report.ts";
import { SHORTEST_MACRO } from "./tree_build.ts";

/** A function of one statement with no more tokens and calls than this only passes work on. */
const [LONGEST_STUB, STUB_CALLS] = [40, 2];
/** Statements of one form do more than list values if they have an operator in so many tokens. */
const TOKENS_AN_OPERATOR = 16;
const TABLE_TOKENS = 50;
const DECLARES_TYPES = symbolSet("type declare typedef");
const MODIFIERS = symbolSet("export pub default async");
const PARENTS = symbolSet("super this base __init__");

export function noBoilerplate(): BoilerplateCounts {
  return { imports: 0, declarations: 0, accessors: 0, constructors: 0, tables: 0 };
}

/** The tokens of a view that lie in a range of the lexer's tokens. */
export function inView(
  view: View,
  { tokens }: Document,
  range: [number, number],
): [number, number] {
  const at = (byte: number): number => firstWhere(0, view.length, (at) => view.starts[at] >= byte);
  return [at(tokens.starts[range[0]]), at(tokens.ends[range[1] - 1])];
}

/** Sets the flags `Routine`, `Boilerplate` and `Repetitive`. */
export class BoilerplateMarker {
  readonly counts: BoilerplateCounts = noBoilerplate();
  readonly imports = new Set<Statement>();
  readonly #outline: Outline;
  readonly #view: View;
  readonly #flags: Uint8Array;

  constructor(outline: Outline, code: Code) {
    this.#outline = outline;
    this.#view = outline.view;
    this.#flags = code.flags;
  }

  mark(document: Document): void {
    const view = this.#view, { blocks, functions } = this.#outline;
    for (const range of importRanges(document, TABLE_TOKENS >> 1)) {
      this.#set(...inView(view, document, range), Flag.Boilerplate);
    }
    this.#markSignatures();
    const holders = new Set(functions.map(({ statement }) => statement));
    for (const { owner } of blocks) if (owner !== undefined) holders.add(owner);
    for (const { kind, statements } of blocks) {
      for (const statement of statements) {
        const { from, to } = statement;
        if (kind === "code") {
          if (statement.kind === "simple" && this.#assigns(statement, 0)) {
            this.#set(from, to, Flag.Routine);
          }
        } else if (this.#has(from, Flag.Boilerplate) && this.#has(to - 1, Flag.Boilerplate)) {
          this.imports.add(statement);
          this.counts.imports++;
        } else if (!holders.has(statement) && this.#onlyDeclares(statement)) {
          this.#leaveOut(statement, "declarations");
        }
      }
    }
    for (const found of functions) this.#markIfPlain(found);
    this.#markTables(document);
  }

  #markSignatures(): void {
    const view = this.#view, { blocks, functions, arrows, marks } = this.#outline;
    for (const { from, body, parameters } of functions) {
      const to = body?.from ?? (parameters < 0 ? from : view.after(parameters));
      this.#set(from, to, Flag.Routine);
    }
    for (const [from, arrow] of arrows) this.#set(from, arrow + 1, Flag.Routine);
    for (const { kind, owner, from, to, statements } of blocks) {
      if (kind === "code") continue;
      if (owner?.kind === "type") {
        this.#set(owner.from, from, Flag.Routine);
        this.#set(to, owner.to, Flag.Routine);
      }
      for (const statement of statements) {
        const equals = statement.kind === "simple" ? this.#equalsOf(statement) : -1;
        if ((marks[equals] & Mark.Initializer) > 0) this.#set(statement.from, equals, Flag.Routine);
      }
    }
    if (!view.grammar.generics) return;
    for (let at = 0; at < view.length; at++) {
      if (view.symbols[at] !== Is.Less || view.partners[at] <= at) continue;
      if (!view.has(at, Trait.Markup)) this.#set(at, (at = view.partners[at]) + 1, Flag.Routine);
    }
  }

  /** Whether a statement outside functions, with no body, is a field, a signature or an alias. */
  #onlyDeclares(statement: Statement): boolean {
    const view = this.#view, { kind, from, to, parent } = statement;
    if (kind === "directive") return to - from < SHORTEST_MACRO;
    let first = from;
    while (MODIFIERS.has(view.symbols[first])) first++;
    if (DECLARES_TYPES.has(view.symbols[first]) && view.isWord(first + 1)) return true;
    const equals = this.#equalsOf(statement);
    const { calls, operators, lambdas } = this.#workIn(Math.max(from, equals + 1), to);
    if (equals >= 0 && lambdas > 0) return calls + operators === 0;
    const isSignature = equals < 0 && (view.has(first, Trait.Function) ||
      (view.grammar.typeFirst === true && view.isWord(first) &&
        !view.has(first + 1, Trait.Access) &&
        !view.is(first + 1, Is.OpenParen)));
    return parent.kind === "members" || isSignature || calls + operators === 0;
  }

  #markIfPlain(found: FunctionSpan): void {
    const { body, name, statement, parameters, to } = found, statements = body?.statements ?? [];
    if (name < 0 && statement.kind !== "function") return;
    if (statements.some(({ kind }) => kind !== "simple")) return;
    if (statements.length > 1) {
      const isPlain = (inner: Statement): boolean =>
        this.#assigns(inner, 1) || this.#callsParent(inner) || inner.to - inner.from <= 2;
      if (statements.every(isPlain)) this.#leaveOut(found, "constructors");
      return;
    }
    const from = body?.from ?? (parameters < 0 ? found.from : this.#view.after(parameters));
    if (to - from > LONGEST_STUB) return;
    const { calls, operators, lambdas } = this.#workIn(from, to);
    if (calls <= STUB_CALLS && operators + lambdas === 0) this.#leaveOut(found, "accessors");
  }

  /** Whether a statement only stores a value: in a variable, or with so many calls in a member. */
  #assigns(statement: Statement, mostCalls: number): boolean {
    const view = this.#view, { from, to } = statement;
    let equals = from + 1;
    while (view.kinds[equals + 1] === Kind.Member) equals += 2;
    if (!view.is(equals, Is.Equals) || equals >= to || to - equals > LONGEST_STUB >> 1) {
      return false;
    }
    const { calls, operators, lambdas } = this.#workIn(equals + 1, to);
    return operators + lambdas === 0 && calls <= (equals > from + 1 ? mostCalls : 0);
  }

  #callsParent({ from, to }: Statement): boolean {
    const { symbols } = this.#view;
    for (let at = from; at < Math.min(to, from + 4); at++) {
      if (symbols[at + 1] === Is.OpenParen) return PARENTS.has(symbols[at]);
    }
    return false;
  }

  #markTables(document: Document): void {
    for (const range of tableRanges(document, TABLE_TOKENS)) {
      const [from, to] = inView(this.#view, document, range);
      if (this.#has(from, Flag.Boilerplate) && this.#has(to - 1, Flag.Boilerplate)) continue;
      if (TOKENS_AN_OPERATOR * this.#workIn(from, to).operators >= to - from) {
        this.#set(from, to, Flag.Repetitive);
      } else this.#leaveOut({ from, to }, "tables");
    }
  }

  /** What tokens `[from, to)` do. Markup counts as a lambda, since it too is code in a value. */
  #workIn(from: number, to: number): { calls: number; operators: number; lambdas: number } {
    const view = this.#view, { traits, symbols } = view;
    let calls = 0, operators = 0, lambdas = 0;
    for (let at = from; at < to; at++) {
      const followsValue = at > from && (traits[at - 1] & (Trait.Value | Trait.Closer)) > 0;
      if ((traits[at] & (Trait.Arrow | Trait.Markup | Trait.Function)) > 0) lambdas++;
      else if ((traits[at] & Trait.Control) > 0 && view.kinds[at] === Kind.Fixed) operators++;
      else if (!followsValue) continue;
      else if (symbols[at] === Is.OpenParen) calls++;
      else if ((traits[at] & Trait.Binary) > 0) operators++;
      else if ((traits[at] & Trait.Assign) > 0 && symbols[at] !== Is.Equals) operators++;
    }
    return { calls, operators, lambdas };
  }

  /** The first `=` outside a statement's brackets, or -1. */
  #equalsOf({ from, to }: Statement): number {
    while (from < to && !this.#view.is(from, Is.Equals)) from = this.#view.after(from);
    return from < to ? from : -1;
  }

  #leaveOut({ from, to }: { from: number; to: number }, kind: keyof BoilerplateCounts): void {
    this.#set(from, to, Flag.Boilerplate);
    this.counts[kind]++;
  }

  #has(at: number, flag: number): boolean {
    return (this.#flags[at] & flag) > 0;
  }

  #set(from: number, to: number, flag: number): void {
    for (let at = from; at < to; at++) this.#flags[at] |= flag;
  }
}
