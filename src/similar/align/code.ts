/** What the aligner needs to know of a view's tokens, as plain data that can leave a worker. */

import { Kind } from "../../languages/token_list.ts";
import { Mark, type Outline } from "../../outline/outline.ts";
import { Is, symbolSet } from "../../outline/view/symbols.ts";
import { Trait } from "../../outline/view/traits.ts";

/** A token without its spelling. Each keyword and operator has a shape of its own, above these. */
export const Shape = { Name: 0, Member: 1, Literal: 2, Primitive: 3, FirstFixed: 4 } as const;
/** Every shape is below this. Two keywords may share one, and their symbols then tell them apart. */
export const SHAPES = 4096;

/** What else is known of a token, as bits. */
export const Flag = {
  /**
   * It starts a **line**: a simple statement, the header of another, or what follows a block. Line
   * ends in the text play no part.
   */
  StartsLine: 1 << 0,
  /** It is the last token of a statement that a semicolon could end. */
  EndsStatement: 1 << 1,
  /** It names a built-in type. */
  Primitive: 1 << 2,
  /** It names a member, a field, a callee, a type or a constant, and so no local variable. */
  Outside: 1 << 3,
  /** Only a sketch has the rest. It lies in a signature, a type or a plain assignment. */
  Routine: 1 << 4,
  Boilerplate: 1 << 5,
  /** It lies among statements of one form that do more than list values. */
  Repetitive: 1 << 6,
  Ignored: 1 << 7,
} as const;

/** One entry for each token of a view. `flags` has another, for the end, which starts a line. */
export interface Code {
  symbols: Int32Array;
  shapes: Uint16Array;
  flags: Uint8Array;
}

const CONSTANTS = symbolSet("true false null nil nullptr True False None");
const ONE_BYTE = 256;
const FIELDS = new Int32Array(2048);

export function codeOf(outline: Outline): Code {
  const { view, marks, blocks } = outline, fields = fieldsOf(outline);
  const { length, kinds, traits } = view, buffer = new ArrayBuffer(7 * length + 1);
  const symbols = new Int32Array(buffer, 0, length);
  const shapes = new Uint16Array(buffer, 4 * length, length);
  const flags = new Uint8Array(buffer, 6 * length, length + 1);
  symbols.set(view.symbols.subarray(0, length));
  for (let at = 0; at < length; at++) {
    const kind = kinds[at], symbol = symbols[at], isPrimitive = (traits[at] & Trait.Primitive) > 0;
    if (kind === Kind.Fixed) {
      const hashed = symbol < ONE_BYTE ? symbol : ONE_BYTE + symbol % (SHAPES - 2 * ONE_BYTE);
      const isConstant = (traits[at] & Trait.Value) > 0 && CONSTANTS.has(symbol);
      shapes[at] = isPrimitive
        ? Shape.Primitive
        : isConstant
        ? Shape.Literal
        : Shape.FirstFixed + hashed;
    } else if (kind > Kind.Member) shapes[at] = Shape.Literal;
    else {
      shapes[at] = kind === Kind.Name ? Shape.Name : Shape.Member;
      const isOutside = kind === Kind.Member || view.symbols[at + 1] === Is.OpenParen ||
        view.isCapitalized(at) || fields[symbol % fields.length] === symbol;
      if (isOutside && (marks[at] & Mark.Declared) === 0) flags[at] = Flag.Outside;
    }
    if (isPrimitive) flags[at] |= Flag.Primitive;
  }
  for (const block of blocks) {
    flags[block.to] |= Flag.StartsLine;
    for (const { kind, from, to } of block.statements) {
      flags[from] |= Flag.StartsLine;
      if (kind === "simple" && to > from) flags[to - 1] |= Flag.EndsStatement;
    }
  }
  return { symbols, shapes, flags };
}

/** The symbols of a file's fields and globals, each at its remainder. Of two there, one is lost. */
function fieldsOf({ view, marks, blocks }: Outline): Int32Array {
  const fields = FIELDS.fill(0);
  for (const { kind, statements } of blocks) {
    for (const statement of kind === "code" ? [] : statements) {
      if (statement.kind !== "simple") continue;
      for (let at = statement.from; at < statement.to; at = view.after(at)) {
        const symbol = view.symbols[at];
        if ((marks[at] & Mark.Declared) > 0) fields[symbol % fields.length] = symbol;
      }
    }
  }
  return fields;
}

/** The size of `[from, to)`: its tokens, and one for each end of a statement, written or not. */
export function sizeOf(code: Code, from: number, to: number): number {
  return 2 * (to - from) - countWithout(code, Flag.EndsStatement, from, to);
}

/** How many tokens of `[from, to)` have none of the flags `mask`. */
export function countWithout({ flags }: Code, mask: number, from: number, to: number): number {
  let count = 0;
  for (let at = from; at < to; at++) if ((flags[at] & mask) === 0) count++;
  return count;
}
