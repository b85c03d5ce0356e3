import type { Segment } from "../segment/segment.ts";
import type { SourceFile } from "../sources/load.ts";

/** A stored document as a file that needs no disk. */
export function storedFile(segment: Segment, document: number, path: string): SourceFile {
  const { text, dialect } = segment.document(document), content = text.slice();
  const times = { modified: NaN, changed: NaN, inode: 0 };
  const size = content.length;
  return { path, location: path, language: dialect.name, named: false, content, size, ...times };
}
