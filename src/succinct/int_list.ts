import { grown } from "./arrays.ts";

/** A growing list of 32-bit integers, kept off the JavaScript heap. */
export class IntList {
  length = 0;
  /** The integers, then spare room. Growing replaces the array. */
  items: Int32Array = new Int32Array(16);

  push(value: number): void {
    if (this.length === this.items.length) this.items = grown(this.items, this.length + 1);
    this.items[this.length++] = value;
  }

  /** A copy with no spare room. */
  toArray(): Int32Array {
    return this.items.slice(0, this.length);
  }
}
