import { splitWords } from "../../languages/engine/characters.ts";
import type { Language } from "../../languages/engine/language.ts";
import { symbolOf } from "./symbols.ts";

/** The parts that a token can play, as bits. Most come from the lists of a `Grammar`. */
export const Trait = {
  /** A name, a literal, or a keyword that is an operand. */
  Value: 1 << 0,
  /** The two ends of a group. A bracket with no partner has neither. */
  Opener: 1 << 1,
  Closer: 1 << 2,
  Prefix: 1 << 3,
  Postfix: 1 << 4,
  Access: 1 << 5,
  Assign: 1 << 6,
  Arrow: 1 << 7,
  Control: 1 << 8,
  Clause: 1 << 9,
  Jump: 1 << 10,
  Label: 1 << 11,
  Declarer: 1 << 12,
  Function: 1 << 13,
  Type: 1 << 14,
  /** Also a brace that a shape says is no block. */
  List: 1 << 15,
  Scope: 1 << 16,
  Primitive: 1 << 17,
  Predeclared: 1 << 18,
  Continuer: 1 << 19,
  /** The ends of a JSX element, and the names of its tags and attributes. */
  Markup: 1 << 20,
  /** The ends of a preprocessor line. */
  Directive: 1 << 21,
  /** An opener with a semicolon directly inside its group. */
  HasSemicolon: 1 << 22,
  /** In a pattern, what stands for any run of arguments or statements. */
  Gap: 1 << 23,
  /** The bits of a binary operator's precedence, which is 1 or more. */
  Binary: 15 << 24,
  Connective: 1 << 28,
} as const;

const PRECEDENCE_SHIFT = 24;

/** How tightly a binary operator binds, or 0 for another token. */
export function precedenceOf(traits: number): number {
  return (traits & Trait.Binary) >>> PRECEDENCE_SHIFT;
}

const SLOTS = 1024;

/** The traits of a language's words and operators, by symbol. */
export class TraitTable {
  static readonly #made = new Map<Language["grammar"], TraitTable>();
  /** Open addressing: pairs of a symbol and its traits. */
  readonly #slots = new Int32Array(2 * SLOTS);

  /** The table of a language, made on first use. */
  static of(language: Language): TraitTable {
    let table = TraitTable.#made.get(language.grammar);
    if (table === undefined) {
      TraitTable.#made.set(language.grammar, table = new TraitTable(language));
    }
    return table;
  }

  private constructor({ grammar, syntax }: Language) {
    this.#add(grammar.values, Trait.Value);
    this.#add(grammar.primitives, Trait.Value | Trait.Primitive | Trait.Predeclared);
    this.#add(grammar.predeclared, Trait.Predeclared);
    this.#add(grammar.prefix, Trait.Prefix);
    this.#add(grammar.postfix, Trait.Postfix);
    this.#add(syntax.access, Trait.Access);
    this.#add(grammar.assignments, Trait.Assign);
    this.#add(grammar.connectives, Trait.Connective | 1 << PRECEDENCE_SHIFT);
    this.#add(grammar.arrow, Trait.Arrow);
    this.#add(grammar.controls, Trait.Control);
    this.#add(grammar.clauses, Trait.Clause);
    this.#add(grammar.jumps, Trait.Jump);
    this.#add(grammar.labels, Trait.Label);
    this.#add(grammar.declarers, Trait.Declarer);
    this.#add(grammar.functions, Trait.Function);
    this.#add(grammar.types, Trait.Type);
    this.#add(grammar.lists, Trait.List);
    this.#add(grammar.scopes, Trait.Scope);
    this.#add(grammar.continuers, Trait.Continuer);
    grammar.binary.forEach((words, level) => this.#add(words, (level + 1) << PRECEDENCE_SHIFT));
  }

  get(symbol: number): number {
    return this.#slots[this.#slotOf(symbol) + 1];
  }

  #add(words: string | undefined, traits: number): void {
    for (const symbol of splitWords(words ?? "").map(symbolOf)) {
      const slot = this.#slotOf(symbol);
      this.#slots[slot] = symbol;
      this.#slots[slot + 1] |= traits;
    }
  }

  #slotOf(symbol: number): number {
    const slots = this.#slots;
    let slot = (symbol ^ (symbol >>> 10)) & (SLOTS - 1);
    while (slots[2 * slot] !== symbol && slots[2 * slot] !== 0) slot = (slot + 1) & (SLOTS - 1);
    return 2 * slot;
  }
}
