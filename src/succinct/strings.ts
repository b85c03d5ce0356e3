import type { Sections } from "../format/container.ts";
import type { Parts } from "../format/pack.ts";
import { concatenate } from "./arrays.ts";
import { PackedInts } from "./packed_ints.ts";

/**
 * A list of byte strings. Layout: `bytes`, joined; `offsets`, where each starts and the last ends.
 */
export class Strings {
  readonly length: number;
  readonly bytes: Uint8Array;
  readonly offsets: PackedInts;

  static build(strings: readonly (Uint8Array | string)[]): Parts {
    const encoder = new TextEncoder();
    const parts = strings.map((text) => typeof text === "string" ? encoder.encode(text) : text);
    const offsets = new Int32Array(parts.length + 1);
    for (const [index, part] of parts.entries()) offsets[index + 1] = offsets[index] + part.length;
    return { bytes: concatenate(parts), offsets: PackedInts.build(offsets) };
  }

  constructor(sections: Sections) {
    this.bytes = sections.bytes("bytes");
    this.offsets = new PackedInts(sections.int32("offsets"));
    this.length = this.offsets.length - 1;
  }

  /** A view of string `index`. */
  at(index: number): Uint8Array {
    return this.bytes.subarray(this.offsets.get(index), this.offsets.get(index + 1));
  }

  /** String `index`, decoded as UTF-8. */
  text(index: number): string {
    return decoder.decode(this.at(index));
  }
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
