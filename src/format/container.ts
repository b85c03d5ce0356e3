/**
 * The file that holds segments, dictionaries and their companions: a header, a table of named
 * sections with checksums, and the sections as aligned little-endian arrays. `docs/format.md`
 * specifies it.
 *
 * @module
 */

import { PmatchError, quote } from "../errors.ts";
import { crc32 } from "./crc32.ts";

/** The newest format that this release writes and reads. */
export const FORMAT_VERSION = 2;

/** Each kind of file starts with its own eight bytes. */
export const MAGICS = {
  segment: "pmatchSG",
  deletions: "pmatchDL",
  manifest: "pmatchMF",
  bundle: "pmatchBD",
  stamps: "pmatchST",
  dictionary: "pmatchDI",
  part: "pmatchPT",
} as const;

/** What a container holds. */
export type FileKind = keyof typeof MAGICS;

/** What to do about damage. The file may be a user's own, or the only copy, so nothing is deleted. */
export function remedyFor(kind: FileKind): string {
  switch (kind) {
    case "dictionary":
      return 'check the path, or compile a dictionary with "pmatch dict PATH --out NEW_FILE"';
    case "bundle":
      return "give what toBytes returned";
    case "part":
      return "delete the folder of parts, and run the tasks again";
    case "stamps":
      return 'run "pmatch build", which makes it again';
    default:
      return "restore a copy, or build a new database in another folder";
  }
}

/** Byte offsets in the header. The checksum covers the header and table from `version` on. */
export const HEADER = { checksum: 8, version: 12, length: 16, count: 24, names: 28, bytes: 32 };
/** Byte offsets in an entry of the table. */
export const ENTRY = { offset: 0, length: 8, checksum: 16, bytes: 24 };

interface Entry {
  offset: number;
  length: number;
  checksum: number;
}

interface ArrayType<T> {
  new (buffer: ArrayBufferLike, offset: number, length: number): T;
  BYTES_PER_ELEMENT: number;
}

/** An opened file. Opening checks the header and table, and reads no section. */
export class Container {
  readonly bytes: Uint8Array;
  /** The checksum of the table, which holds those of the sections. It identifies the content. */
  readonly checksum: number;
  readonly version: number;
  readonly entries = new Map<string, Entry>();
  readonly #kind: FileKind;
  readonly #subject: string;
  readonly #tableEnd: number;

  /** `name` is for messages. Bytes that are not aligned to 8 are copied. */
  constructor(bytes: Uint8Array, kind: FileKind, name: string) {
    this.bytes = bytes = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
    this.#subject = `${kind} ${quote(name)}`;
    const magic = String.fromCharCode(...bytes.subarray(0, HEADER.checksum));
    this.#kind = kind;
    if (bytes.length < HEADER.bytes || magic !== MAGICS[kind]) {
      throw this.damage(`it is not a pmatch ${kind} file`);
    }
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const uint32 = (at: number): number => view.getUint32(at, true);
    const uint64 = (at: number): number => uint32(at) + uint32(at + 4) * 2 ** 32;
    const version = this.version = uint32(HEADER.version);
    if (version > FORMAT_VERSION) {
      throw new PmatchError(
        "version",
        `Cannot open ${this.#subject}: format version is ${version}, expected ${FORMAT_VERSION}; ` +
          "upgrade pmatch",
      );
    }
    const namesStart = HEADER.bytes + uint32(HEADER.count) * ENTRY.bytes;
    this.#tableEnd = namesStart + uint32(HEADER.names);
    this.checksum = uint32(HEADER.checksum);
    if (crc32(bytes.subarray(HEADER.version, this.#tableEnd)) !== this.checksum) {
      throw this.damage("its section table fails its checksum");
    }
    if (uint64(HEADER.length) !== bytes.length) {
      throw this.damage(`it has ${bytes.length} bytes, expected ${uint64(HEADER.length)}`);
    }
    const names = new TextDecoder().decode(bytes.subarray(namesStart, this.#tableEnd)).split("\n");
    let end = this.#tableEnd;
    for (let at = HEADER.bytes, index = 0; at < namesStart; at += ENTRY.bytes, index++) {
      const offset = uint64(at + ENTRY.offset), length = uint64(at + ENTRY.length);
      if (offset < end || offset % 8 !== 0 || (end = offset + length) > bytes.length) {
        throw this.damage(`section ${quote(names[index])} is out of bounds`);
      }
      this.entries.set(names[index], { offset, length, checksum: uint32(at + ENTRY.checksum) });
    }
  }

  get sections(): Sections {
    return new Sections(this, "");
  }

  /** Reads every byte, and describes each fault. */
  verify(): string[] {
    const faults: string[] = [];
    let end = this.#tableEnd;
    for (const [name, { offset, length, checksum }] of this.entries) {
      if (this.bytes.subarray(end, offset).some((byte) => byte !== 0)) {
        faults.push(`${this.#subject}: the padding before section ${quote(name)} is not zero`);
      }
      end = offset + length;
      if (crc32(this.bytes.subarray(offset, end)) !== checksum) {
        faults.push(`${this.#subject}: section ${quote(name)} fails its checksum`);
      }
    }
    return faults;
  }

  /** Throws the first fault, if there is one. For data that is about to be copied or relied on. */
  checkIntact(): void {
    const [fault] = this.verify();
    if (fault === undefined) return;
    throw new PmatchError("damaged", `Damaged data: ${fault}; ${remedyFor(this.#kind)}`);
  }

  /** The error for a fault in this file. */
  damage(what: string): PmatchError {
    return new PmatchError(
      "damaged",
      `Cannot read ${this.#subject}: ${what}; ${remedyFor(this.#kind)}`,
    );
  }
}

/** The sections whose names start with some prefix, as views of the file. */
export class Sections {
  readonly #container: Container;
  readonly #prefix: string;

  constructor(container: Container, prefix: string) {
    this.#container = container;
    this.#prefix = prefix;
  }

  /** The sections below `name.`. */
  within(name: string): Sections {
    return new Sections(this.#container, `${this.#prefix}${name}.`);
  }

  has(name: string): boolean {
    return this.#container.entries.has(this.#prefix + name);
  }

  bytes(name: string): Uint8Array {
    return this.#view<Uint8Array>(name, Uint8Array);
  }

  int32(name: string): Int32Array {
    return this.#view<Int32Array>(name, Int32Array);
  }

  float64(name: string): Float64Array {
    return this.#view<Float64Array>(name, Float64Array);
  }

  /** A small section of settings. Much depends on these, so their checksum is tested at once. */
  json<T>(name: string): T {
    return JSON.parse(new TextDecoder().decode(this.checked(name)));
  }

  /** As `bytes`, after testing the section's checksum. */
  checked(name: string): Uint8Array {
    const bytes = this.bytes(name);
    if (crc32(bytes) !== this.#container.entries.get(this.#prefix + name)!.checksum) {
      throw this.#container.damage(`section ${quote(this.#prefix + name)} fails its checksum`);
    }
    return bytes;
  }

  #view<T>(name: string, Type: ArrayType<T>): T {
    const { entries, bytes } = this.#container;
    const entry = entries.get(this.#prefix + name);
    if (entry === undefined || entry.length % Type.BYTES_PER_ELEMENT !== 0) {
      throw this.#container.damage(`section ${quote(this.#prefix + name)} is missing`);
    }
    const { offset, length } = entry;
    return new Type(bytes.buffer, bytes.byteOffset + offset, length / Type.BYTES_PER_ELEMENT);
  }
}
