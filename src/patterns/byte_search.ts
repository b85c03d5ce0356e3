/** Looks for one string of bytes in many texts, by Horspool's rule. */
export class ByteSearch {
  readonly word: Uint8Array;
  /** How far the word may move on, by the byte under its last. */
  readonly #shifts: Int32Array = new Int32Array(256);

  constructor(word: Uint8Array) {
    this.word = word;
    this.#shifts.fill(word.length);
    for (let at = 0; at < word.length - 1; at++) this.#shifts[word[at]] = word.length - 1 - at;
  }

  occursIn(text: Uint8Array): boolean {
    const { word } = this, shifts = this.#shifts, last = word.length - 1, lastByte = word[last];
    for (let end = last, length = text.length; end < length;) {
      const byte = text[end];
      if (byte === lastByte) {
        let same = 0;
        while (same < last && text[end - last + same] === word[same]) same++;
        if (same === last) return true;
      }
      end += shifts[byte];
    }
    return false;
  }
}
