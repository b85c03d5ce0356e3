import {
  checkBytes,
  checkContent,
  checkList,
  checkObject,
  checkOptions,
  checkPaths,
  checkSnippet,
  checkString,
} from "../arguments.ts";
import { attempt, checkPath, PmatchError, quote } from "../errors.ts";
import { Container } from "../format/container.ts";
import { inMemory, type Loaded, loadWhole } from "../format/mapping.ts";
import { languageNamed } from "../languages/registry.ts";
import { type Content, DialectChooser } from "../sources/dialects.ts";
import type { Skip, SourceOptions, WorkOptions } from "../sources/options.ts";
import { Alphabet } from "../tokens/alphabet.ts";
import { wantsBothStrands } from "../tokens/fasta.ts";
import { PieceReader, type Stretch } from "../tokens/piece_reader.ts";
import { resolveRules } from "../tokens/rules.ts";
import { compileDictionary } from "./compile.ts";
import { CompiledDictionary } from "./compiled.ts";
import type {
  DictionaryEntry,
  DictionaryInfo,
  DictionaryOptions,
  ScanMatch,
  Scanner,
  ScanOptions,
} from "./options.ts";
import { scanText } from "./text_scan.ts";
import { ScanWindow } from "./window.ts";

const PATH = "The argument path";

/**
 * Many snippets, compiled so that one pass over a text finds every occurrence of each.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Dictionary } from "@pmatch/pmatch";
 *
 * using dictionary = Dictionary.compile([{ name: "self-compare", snippet: "a == a" }]);
 * const [match] = dictionary.scan("check.ts", "if (size == size) run();");
 * assertEquals([match.pattern, match.renaming], ["self-compare", { a: "size" }]);
 * ```
 */
export class Dictionary implements Disposable {
  readonly #file: Loaded;
  #compiled: CompiledDictionary | undefined;

  private constructor(file: Loaded, name: string = "(memory)") {
    this.#file = file;
    try {
      this.#compiled = new CompiledDictionary(new Container(file.bytes, "dictionary", name));
    } catch (error) {
      file.release();
      throw error;
    }
  }

  /** Compiles snippets, in memory. Snippets that match each other are each reported. */
  static compile(entries: Iterable<DictionaryEntry>, options: DictionaryOptions = {}): Dictionary {
    const checked = checkList("The argument entries", entries, checkEntry);
    return Dictionary.fromBytes(compileDictionary(checked, checkOptions(options)));
  }

  /**
   * Compiles the files under `paths`: one snippet a file or FASTA record or, with `lines`, one for
   * each line that is not blank. `onSkip` hears of each file that is left out.
   */
  static async compileFiles(
    paths: readonly string[],
    options: DictionaryOptions & SourceOptions & {
      lines?: boolean;
      language?: string;
      onSkip?: (skip: Skip) => void;
    } = {},
  ): Promise<Dictionary> {
    [paths, options] = [checkPaths(paths), checkOptions(options)];
    const { readEntries } = await import("./files.ts");
    return Dictionary.compile(
      readEntries(paths, new Alphabet(resolveRules(options)), options),
      options,
    );
  }

  /** Opens a saved dictionary. It is mapped if FFI is already granted, and read otherwise. */
  static open(path: string): Promise<Dictionary> {
    return Promise.try(() => {
      path = checkPath(PATH, path);
      return new Dictionary(attempt(`read ${quote(path)}`, () => loadWhole(path)), path);
    });
  }

  /** Opens a dictionary file's bytes. It reads them in place, and never changes them. */
  static fromBytes(bytes: Uint8Array): Dictionary {
    return new Dictionary(inMemory(checkBytes("The argument bytes", bytes)));
  }

  /**
   * The matches in some content, by position. The language comes from `path` unless it is given.
   */
  scan(path: string, content: Content, options: ScanOptions = {}): ScanMatch[] {
    const compiled = this.#open();
    [path, content, options] = [
      checkString(PATH, path),
      checkContent(content),
      checkOptions(options),
    ];
    const language = compiled.languageFor(path, options.language), matches: ScanMatch[] = [];
    const { onMatch = (match: ScanMatch): unknown => matches.push(match) } = options;
    const bothStrands = wantsBothStrands(options.strand, compiled.alphabet.rules.alphabet);
    const text = new DialectChooser(compiled.alphabet).read(path, content, language);
    for (const some of scanText(compiled, { path, ...text, bothStrands })) {
      for (const match of some) {
        onMatch(match);
        this.#open(); // The callback may have closed it.
      }
    }
    return matches;
  }

  /** As `scan`, for the files under `paths`. `language` applies to those that are named. */
  async scanFiles(
    paths: readonly string[],
    options: SourceOptions & WorkOptions & ScanOptions = {},
  ): Promise<{ matches: ScanMatch[]; files: number; skipped: Skip[] }> {
    const { scanFiles } = await import("./files.ts");
    return await scanFiles(this.#open(), checkPaths(paths), checkOptions(options));
  }

  /** As `scan`, for a text that arrives in pieces. */
  scanner(path: string, options: { language?: string } = {}): Scanner {
    const compiled = this.#open(), { alphabet } = compiled;
    [path, options] = [checkString(PATH, path), checkOptions(options)];
    const dialect = new DialectChooser(alphabet).forContent(
      path,
      undefined,
      compiled.languageFor(path, options.language),
    );
    if (alphabet.rules.alphabet === "code" && languageNamed(dialect.name).blocksIn) {
      return this.#wholeScanner(path, dialect.name);
    }
    const reader = new PieceReader(alphabet, dialect, path);
    let window = new ScanWindow(compiled, { path, dialect, line: 1 }), ended = false;
    const feed = (read: () => Stretch[], last: boolean): ScanMatch[] => {
      this.#open();
      if (ended) throw scannerEnded();
      ended = last;
      return read().flatMap((stretch) => {
        if (stretch.opens) window = new ScanWindow(compiled, { path, dialect, ...stretch.opens });
        return window.feed(stretch);
      });
    };
    return {
      push: (piece) => feed(() => reader.push(checkSnippet("The argument piece", piece)), false),
      end: () => feed(() => reader.end(), true),
    };
  }

  /** Writes the dictionary to a file, replacing it atomically. */
  async save(path: string): Promise<void> {
    const { saveFile } = await import("./files.ts");
    saveFile(checkPath(PATH, path), this.#open().container.bytes);
  }

  /** A copy of the dictionary's file, for `fromBytes`. */
  toBytes(): Uint8Array {
    return this.#open().container.bytes.slice();
  }

  /** Settings, counts and sizes. */
  info(): DictionaryInfo {
    return this.#open().describe(this.#file.mapped);
  }

  /** Checks every byte, and describes each fault. None means it is whole. */
  verify(): string[] {
    return this.#open().container.verify();
  }

  /** Releases the file. Later calls, and those of its scanners, throw. */
  close(): void {
    this.#compiled = undefined;
    this.#file.release();
  }

  /** Closes the dictionary at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** Only the whole of a host tells what in it is code, so all its matches come at the end. */
  #wholeScanner(path: string, language: string): Scanner {
    let text: string | undefined = "";
    const soFar = (): string => {
      this.#open();
      if (text === undefined) throw scannerEnded();
      return text;
    };
    return {
      push(piece): ScanMatch[] {
        text = soFar() + checkString("The argument piece", piece);
        return [];
      },
      end: () => {
        const whole = soFar();
        text = undefined;
        return this.scan(path, whole, { language });
      },
    };
  }

  #open(): CompiledDictionary {
    if (this.#compiled !== undefined) return this.#compiled;
    throw new PmatchError("closed", "The dictionary is closed; open it again");
  }
}

function scannerEnded(): PmatchError {
  return new PmatchError("closed", "The scanner has ended; make another one");
}

function checkEntry(what: string, value: unknown): DictionaryEntry {
  const { name, snippet, language } = checkObject(what, value) as DictionaryEntry;
  return {
    name: checkString(`${what}.name`, name),
    snippet: checkSnippet(`${what}.snippet`, snippet),
    ...checkOptions({ language }),
  };
}
