import { clonesOfFiles, F, H } from "../clones/support.ts";

/** Text that would break out of a page, a line of JSON or a terminal, if it were not escaped. */
export const ODD =
  `</script><!--<img src=x onerror='document.title=1'>\x1b[31m\x9b\u202e&amp;{0}[a]`;
export const ODD_PATH = `a b/${ODD.replaceAll("/", "")}"\n#?%:.js`;

/** Two groups: three copies of `F`, one of them in an oddly named file, and two of `H`. */
export function sampleClones() {
  const odd = (text) => text.replace('"skipped"', `"${ODD}"`);
  return clonesOfFiles({
    [ODD_PATH]: odd(F()).replaceAll("sum", "__proto__"),
    "lib/b.js": `// moved\n${odd(F()).replace("  for", "  // a remark\n  for")}`,
    "lib/c.js": odd(F("2")),
    "src/d.js": H(),
    "src/e.js": H(),
  });
}

/** A checked file whose one copy is the first group of `sampleClones`, and a clean file. */
export function sampleCheck() {
  const { tokens, fingerprint, fragments: [first, ...sources] } = sampleClones().groups[0];
  const { renaming: _, ...fragment } = first;
  const copies = [{ ...fragment, fingerprint, total: 3, sources }];
  return [
    { path: first.path, tokens: 2 * tokens, copiedTokens: tokens, copies },
    { path: "clean.js", tokens: 0, copiedTokens: 0, copies: [] },
  ];
}

export function sampleScan() {
  const { fingerprint, fragments } = sampleClones().groups[0];
  return fragments.map((match) => ({ ...match, pattern: ODD_PATH, fingerprint }));
}

export function joined(chunks) {
  return [...chunks].join("");
}

/** Its third line has a slip. */
export const DRIVER = `void setup(struct dev *dev) {
  dev->rx_ring = alloc_ring(dev->rx_size, dev->rx_flags, RX_LIMIT);
  dev->tx_ring = alloc_ring(dev->tx_size, dev->rx_flags, TX_LIMIT);
}
`;
