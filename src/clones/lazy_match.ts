import type { Fragment, Hit, Match } from "../tokens/fragment.ts";

const CUT = Symbol("cut");

/** Holds the function that cuts the fragment, and then its result. */
interface Lazy {
  [CUT]: Fragment | (() => Fragment);
}

function fragmentOf(lazy: Lazy): Fragment {
  const cut = lazy[CUT];
  return typeof cut === "function" ? lazy[CUT] = cut() : cut;
}

/** Accessors that all matches share, since closures of their own would cost more than the text. */
function lazyField<Field extends keyof Fragment>(field: Field): PropertyDescriptor {
  return {
    enumerable: true,
    configurable: true,
    get(this: Lazy): Fragment[Field] {
      return fragmentOf(this)[field];
    },
    set(this: Lazy, value: Fragment[Field]): void {
      fragmentOf(this)[field] = value;
    },
  };
}

const LAZY_TEXT = lazyField("text");
const LAZY_PARAMETERS = lazyField("parameters");

/** A match whose text and parameters are cut when first read. A list of places needs neither. */
export function lazyMatch(
  { path, record, offset }: Hit,
  { start, end, tokens, renaming }: Pick<Match, "start" | "end" | "tokens" | "renaming">,
  cut: () => Fragment,
): Match {
  const match = record === undefined
    ? { path, start, end, offset, tokens }
    : { path, record, start, end, offset, tokens };
  Object.defineProperty(match, CUT, { value: cut, writable: true });
  Object.defineProperty(match, "text", LAZY_TEXT);
  Object.defineProperty(match, "parameters", LAZY_PARAMETERS);
  return Object.assign(match, { renaming }) as Match;
}
