import { damaged } from "../errors.ts";
import type { Container } from "../format/container.ts";
import { TextIndex } from "../pbwt/text_index.ts";
import type { Profile } from "../pbwt/zero_nodes.ts";
import { concatenate } from "../succinct/arrays.ts";
import type { Dialect, Document } from "../tokens/alphabet.ts";
import type { Rules } from "../tokens/rules.ts";
import { Vocabulary } from "../tokens/vocabulary.ts";
import { DocumentTable, type Rebase } from "./document_table.ts";
import { NameIndex } from "./name_index.ts";
import { StoredText } from "./stored_text.ts";

/** What all the segments of a database are built with. */
export interface Settings {
  rules: Rules;
  profile: Profile;
  sample: number;
}

/** A document, or a piece of a FASTA record, which then starts at a `column` and a token `offset`. */
export interface StoredDocument extends Document {
  column?: number;
  offset?: number;
}

/**
 * An immutable index of documents of one family, with their text. Each part becomes a set of views
 * when it is first used.
 */
export class Segment {
  readonly container: Container;
  /** The lexers that read its documents, as they were then. */
  readonly dialects: readonly Dialect[];
  readonly family: string;
  readonly #rebase: Rebase | undefined;
  #index: TextIndex | undefined;
  #vocabulary: Vocabulary | undefined;
  #documents: DocumentTable | undefined;
  #text: StoredText | undefined;
  #names: NameIndex | undefined;
  #script: { document: number; text: Uint8Array } | undefined;

  constructor(container: Container, rebase?: Rebase) {
    this.#rebase = rebase;
    this.container = container;
    this.dialects = container.sections.json<{ dialects: Dialect[] }>("settings").dialects;
    this.family = this.dialects[0].family;
  }

  get index(): TextIndex {
    return this.#index ??= new TextIndex(this.container.sections);
  }

  get vocabulary(): Vocabulary {
    return this.#vocabulary ??= new Vocabulary(
      this.container.sections.within("vocabulary"),
      (position) => this.text.excerpt(position, position + 1).text,
    );
  }

  get documents(): DocumentTable {
    return this.#documents ??= new DocumentTable(
      this.container.sections.within("documents"),
      this.#rebase,
    );
  }

  get text(): StoredText {
    return this.#text ??= new StoredText(this.container.sections.within("text"));
  }

  /** Whether it holds a piece of a FASTA record, other than the first. */
  get hasPieces(): boolean {
    return this.container.sections.has("documents.offsets");
  }

  /** Undefined unless it holds code. The first release wrote none. */
  get names(): NameIndex | undefined {
    const sections = this.container.sections.within("names");
    if (!sections.has("lists")) return undefined;
    return this.#names ??= new NameIndex(sections, this.documents.length);
  }

  /** The dialect that a document was read as. */
  dialectOf(document: number): Dialect {
    const dialect = this.dialects[this.documents.entry(document).dialect];
    if (dialect === undefined) throw damaged("a document has no language");
    return dialect;
  }

  /** The rows of all the tokens of some documents, in order. One LF step each. */
  rowsOf(documents: readonly number[]): Int32Array {
    const table = this.documents;
    const walks = documents.map((document) => {
      const start = table.starts[document];
      return this.index.walk(start, start + table.tokens(document)).rows;
    });
    return concatenate(walks, Int32Array).sort();
  }

  /** The text of a document that is a notebook's script, which says where its code was saved. */
  script(document: number): Uint8Array | undefined {
    const isScript = ({ name }: Dialect): boolean => name.startsWith("notebook");
    if (!this.dialects.some(isScript) || !isScript(this.dialectOf(document))) return undefined;
    if (this.#script?.document !== document) {
      this.#script = { document, text: this.document(document).text };
    }
    return this.#script.text;
  }

  /** A whole document, with the tokens that it was indexed by. */
  document(document: number): StoredDocument {
    const { path, record, line, column, offset, tokens } = this.documents.entry(document);
    const start = this.documents.starts[document], dialect = this.dialectOf(document);
    const content = this.text.document(start, start + tokens);
    return { path, record, line, column, offset, dialect, ...content };
  }
}
