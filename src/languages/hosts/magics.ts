/** What a notebook's cell says to IPython, and not in the kernel's language. */

const CELL_MAGIC = /^(?:\s*#.*\n)*\s*%%(\w*).*/;
/** The cell magics whose body is still code of the kernel's. */
const RUNS_BODY = /^(?:time|timeit|capture|prun|debug|memit|px|python\d?|pypy)$/;
const WRITES_PYTHON = /%%(?:write)?file\s.*\.py\s*$/;

const REST = /(?:.*\\\r?\n)*.*/.source;
/** `%time` alone, since the statement after it is the user's. Otherwise all of the line. */
const MAGIC = `%time[ \\t]+|%%?[a-z]${REST}`;
const PYTHON_MAGIC = `${MAGIC}|(?:[!?]|(?:pip3?|conda) install\\b)${REST}|` +
  `[\\w.*]+\\?{1,2}[ \\t]*$|\\w[\\w., ]*=[ \\t]*(?:!|%[a-z])${REST}`;
/** What hides the start of a line, or opens and closes what does. */
const PYTHON_PARTS =
  /("""|''')(?:\\[^]|(?!\1)[^\\])*\1?|(["'])(?:\\[^]|(?!\2)[^\\\n])*\2?|#.*|\\\r?\n[^]|[()[\]{}]/;

/** The ranges of a cell that are magics, shell commands or requests for help. */
export function* magicsIn(cell: string, language: string): Generator<[from: number, to: number]> {
  const [head, name] = CELL_MAGIC.exec(cell) ?? [];
  if (head !== undefined && !RUNS_BODY.test(name) && !WRITES_PYTHON.test(head)) {
    return yield [0, cell.length];
  }
  const parts = language === "python"
    ? new RegExp(`${PYTHON_PARTS.source}|^[ \\t]*(?<magic>${PYTHON_MAGIC})`, "gm")
    : new RegExp(`^(?<magic>${MAGIC})`, "gm");
  for (let depth = 0, found; (found = parts.exec(cell));) {
    const { magic } = found.groups!, end = parts.lastIndex;
    if (magic === undefined) {
      depth = Math.max(
        0,
        depth + Number("([{".includes(found[0])) - Number(")]}".includes(found[0])),
      );
    } else if (depth === 0) yield [end - magic.length, end];
    else parts.lastIndex = end - magic.length + 1;
  }
}
