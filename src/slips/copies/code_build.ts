import { Kind } from "../../languages/token_list.ts";
import { Mark, type Outline } from "../../outline/outline.ts";
import { Is, symbolOf, symbolSet } from "../../outline/view/symbols.ts";
import { precedenceOf, Trait } from "../../outline/view/traits.ts";
import type { View } from "../../outline/view/view.ts";
import { isMember } from "../../patterns/kept_names.ts";
import { grown } from "../../succinct/arrays.ts";
import { IntList } from "../../succinct/int_list.ts";
import { Interner } from "../../tokens/interner.ts";
import { type Code, type CodeFile, Role } from "./code.ts";
import { Lexicon } from "./lexicon.ts";
import { shapeOf } from "./shapes.ts";

/** The levels below those of the binary operators. */
export const Level = { List: 1, Start: 2, Choice: 3 } as const;

const STARTS_PHRASE = Mark.StartsStatement | Mark.FollowsStatement | Mark.StartsBareBody;
const STARTS_OPERAND = Trait.Assign | Trait.Jump | Trait.Control | Trait.Declarer | Trait.Arrow;
const RECENT = 1 << 10;
const [DEFINE, SCOPE] = ["define", "::"].map(symbolOf);
const BEFORE_TYPE = symbolSet("new struct union enum instanceof extends implements class");

/** Lays files end to end as `Code`. */
export class CodeBuilder {
  #interner = new Interner();
  /** The names that were met last in this file: pairs of a symbol and its word. */
  readonly #recent = new Int32Array(2 * RECENT);
  #length = 0;
  #words = new Int32Array(0);
  #roles = new Uint8Array(0);
  readonly #phrases = new IntList();
  readonly #owners = new IntList();
  readonly #depths = new IntList();
  readonly #functions = new IntList();
  #files: CodeFile[] = [];

  /** Adds a file. `origins` gets the token of the view that each new one stands for. */
  add(path: string, outline: Outline, origins?: IntList): void {
    const { view, marks } = outline, { symbols, kinds, partners } = view;
    const words = this.#words = grown(this.#words, this.#length + view.length);
    const roles = this.#roles = grown(this.#roles, this.#length + view.length);
    const functions = this.#functions, from = this.#phrases.length;
    // The functions around this token: where each ends, its number, and whether it has a name.
    const open: { to: number; number: number; isNamed: boolean }[] = [];
    this.#recent.fill(0);
    let next = 0,
      signatureEnd = 0,
      depth = 0,
      startsPhrase = true,
      boundary: number = Role.Boundary;
    for (let at = 0; at <= view.length; at++) {
      while (open.length > 0 && open[open.length - 1].to <= at) {
        const { number, isNamed } = open.pop()!;
        functions.items[2 * number + 1] = this.#length;
        if (isNamed) [startsPhrase, boundary] = [true, Role.Boundary];
      }
      for (; next < outline.functions.length && outline.functions[next].from <= at; next++) {
        const { to, name, body, statement } = outline.functions[next], isNamed = name >= 0;
        if (statement.kind === "function") signatureEnd = body?.from ?? 0;
        // A lambda belongs to the function that it is written in.
        if (!isNamed && open.at(-1)?.isNamed) continue;
        open.push({ to, number: functions.length / 2, isNamed });
        functions.push(this.#length);
        functions.push(this.#length);
        if (isNamed) [startsPhrase, boundary] = [true, Role.Boundary];
      }
      if (at === view.length) break;
      const isBrace =
        ((marks[at] | marks[partners[at]]) & (Mark.OpensBody | Mark.OpensBlock)) !== 0;
      startsPhrase ||= (marks[at] & STARTS_PHRASE) !== 0 || isBrace;
      if (isBrace) depth += Math.sign(partners[at] - at);
      if (isBrace || (startsPhrase && symbols[at] === Is.Else)) continue;
      if (startsPhrase) {
        this.#phrases.push(this.#length);
        const isBare = (marks[at] & Mark.StartsBareBody) !== 0;
        const isFirst = isBare || (at > 0 && (marks[at - 1] & Mark.OpensBody) !== 0);
        this.#depths.push(2 * (depth + Number(isBare)) + Number(isFirst));
        this.#owners.push(open.length > 0 ? open[open.length - 1].number : -1);
      }
      const isWord = kinds[at] !== Kind.Fixed;
      words[this.#length] = isWord ? this.#wordAt(view, at) : ~symbols[at];
      roles[this.#length++] = boundary |
        (isWord ? roleOfWord(outline, at, at < signatureEnd) : roleOfSign(view, at));
      origins?.push(at);
      startsPhrase = false;
      boundary = 0;
    }
    const { family } = view.language, to = this.#phrases.length;
    this.#files.push({ path, family, isScript: isScript(view), from, to });
  }

  /** Starts again in the same memory, since fresh memory is slow. That spoils the last `Code`. */
  clear(): void {
    for (const list of [this.#phrases, this.#owners, this.#depths, this.#functions]) {
      list.length = 0;
    }
    [this.#interner, this.#length, this.#files] = [new Interner(), 0, []];
  }

  finish(): Code {
    this.#phrases.push(this.#length);
    const filled = ({ items, length }: IntList): Int32Array => items.subarray(0, length);
    const words = this.#words.subarray(0, this.#length), phrases = filled(this.#phrases);
    const shapes = new Int32Array(phrases.length - 1);
    for (let at = 0; at < shapes.length; at++) {
      shapes[at] = shapeOf(words, phrases[at], phrases[at + 1]);
    }
    return {
      lexicon: new Lexicon(this.#interner.spellings()),
      words,
      roles: this.#roles.subarray(0, this.#length),
      phrases,
      shapes,
      owners: filled(this.#owners),
      depths: new Uint8Array(filled(this.#depths)),
      functions: filled(this.#functions),
      files: this.#files,
    };
  }

  #wordAt({ text, kinds, symbols, starts, ends }: View, at: number): number {
    if (kinds[at] > Kind.Member) return this.#interner.idOf(text, starts[at], ends[at]);
    const recent = this.#recent, slot = 2 * ((symbols[at] ^ symbols[at] >> 10) & (RECENT - 1));
    if (recent[slot] !== symbols[at]) {
      recent[slot] = symbols[at];
      recent[slot + 1] = this.#interner.idOf(text, starts[at], ends[at]);
    }
    return recent[slot + 1];
  }
}

export function isScript({ grammar }: View): boolean {
  return grammar.lines === "optional" || grammar.lines === "layout";
}

function roleOfWord(outline: Outline, at: number, isInSignature: boolean): number {
  const { view, marks } = outline, kind = view.kinds[at], next = view.traits[at + 1];
  if (kind === Kind.Number) return Role.Number;
  if (kind > Kind.Member) return Role.String;
  let role = kind === Kind.Member ? Role.Member : isMember(outline, at) ? Role.Key : 0;
  if (view.symbols[at + 1] === Is.OpenParen) role |= Role.Called;
  if ((next & Trait.Assign) !== 0) role |= Role.Assigned;
  const isMacro = view.is(at - 1, DEFINE) && view.has(at - 2, Trait.Directive);
  if ((marks[at] & Mark.Declared) !== 0 || isMacro) return role | Role.Declared;
  const isGiven = role === 0 &&
    (isInSignature || view.has(at, Trait.Predeclared) || view.is(at + 1, SCOPE));
  return isGiven || isType(outline, at) ? role | Role.Type : role;
}

function isType({ view, marks }: Outline, at: number): boolean {
  const { symbols } = view;
  if (
    view.has(at, Trait.Primitive) || isAngle(view, at + 1) ||
    isAngle(view, at - 1) && !view.has(at - 1, Trait.Closer)
  ) return true;
  if (at > 0 && view.kinds[at - 1] === Kind.Fixed && BEFORE_TYPE.has(symbols[at - 1])) return true;
  const declared = symbols[at + 1] === Is.Star ? at + 2 : at + 1;
  return view.grammar.typeFirst === true &&
    (marks[declared] & (Mark.Declared | STARTS_PHRASE)) === Mark.Declared;
}

function isAngle(view: View, at: number): boolean {
  return (view.is(at, Is.Less) || view.is(at, Is.Greater)) && view.partners[at] !== at;
}

function roleOfSign(view: View, at: number): number {
  const traits = view.traits[at], symbol = view.symbols[at];
  if ((traits & Trait.Opener) !== 0) return Role.Opener;
  if ((traits & Trait.Closer) !== 0) return Role.Closer;
  if (symbol === Is.Comma || symbol === Is.Semicolon) return Level.List;
  if ((traits & STARTS_OPERAND) !== 0) return Level.Start;
  if (symbol === Is.Question || symbol === Is.Colon) return Level.Choice;
  const isBinary = precedenceOf(traits) > 0 &&
    view.has(at - 1, Trait.Value | Trait.Closer | Trait.Postfix);
  return isBinary ? Level.Choice + precedenceOf(traits) : 0;
}
