/** Patterns with holes, and the real code that they are tried on. */

import { join } from "@std/path";
import { debianPackage, jdkSource, npmSource } from "../fetch.ts";

export interface Trial {
  language: string;
  /** The files that ast-grep reads as that language. */
  include: string;
  folder(): Promise<string>;
  patterns: string[];
}

const lines = (text: string): string[] =>
  text.trim().split(/\n */).map((line) => line.replaceAll("⏎", "\n"));

export const TRIALS: Trial[] = [{
  language: "javascript",
  include: "*.{js,jsx,mjs,cjs}",
  folder: async () => join(await npmSource("@plone/volto@18.33.1"), "src"),
  patterns: lines(`
    useEffect(() => { $$$ }, [$$$])
    $A.map(($X) => $B)
    $A && $A.$B
    const [$A, $B] = useState($C)
    $A.length === 0
    this.setState({ $$$ })
    $C ? $A : null
    if (!$A) { $$$ }
    Object.keys($A)
    <Icon $$$ />
    $A.then($B).catch($C)
    this.$A = this.$A.bind(this)`),
}, {
  language: "typescript",
  include: "*.ts",
  folder: async () => join(await npmSource("effect@3.12.0"), "src"),
  patterns: lines(`
    throw new $E($$$)
    $A === undefined
    $A as any
    for (const $X of $Y) { $$$ }
    $A.push($B)
    typeof $A === $B
    return $A ? $B : $C
    while ($C) { $$$ }
    $A ?? $B
    dual(2, $F)
    new Map<$K, $V>()
    $A[$A.length - 1]`),
}, {
  language: "python",
  include: "*.py",
  folder: async () =>
    join(await debianPackage("python3-django"), "usr/lib/python3/dist-packages/django"),
  patterns: lines(`
    isinstance($A, $B)
    $A is not None
    raise $E($$$)
    [$X for $Y in $Z]
    $A if $C else $B
    super().$M($$$)
    $A.append($B)
    if not $A:⏎    return $B
    for $K, $V in $D.items():⏎    $$$
    self.$A = $A
    len($A) == $N
    lambda $X: $Y`),
}, {
  language: "java",
  include: "*.java",
  folder: async () => join(await jdkSource(), "java.base/java"),
  patterns: lines(`
    $A.equals($B)
    throw new IllegalArgumentException($M);
    if ($A == null) { $$$ }
    $A instanceof $T
    System.arraycopy($A, 0, $B, 0, $N)
    for (int $I = 0; $I < $N; $I++) { $$$ }
    synchronized ($L) { $$$ }
    ($T) $A.get($K)
    $A < $B ? $A : $B
    new ArrayList<>($$$)
    $A >>> $B
    try { $$$ } finally { $L.unlock(); }`),
}, {
  language: "go",
  include: "*.go",
  folder: async () => join(await debianPackage("golang-1.19-src"), "usr/share/go-1.19/src/net"),
  patterns: lines(`
    if $E != nil { return $$$ }
    $A = append($A, $B)
    defer $X.Close()
    for $K, $V := range $M { $$$ }
    len($A) == 0
    $A, $OK := $B.($T)
    go func() { $$$ }()
    return nil, $E
    make([]$T, $N)
    if $E := $F; $E != nil { $$$ }
    $C <- $V
    &$T{$$$}`),
}, {
  language: "rust",
  include: "*.rs",
  folder: async () => join(await debianPackage("rust-src"), "usr/src/rustc-1.63.0/library/std"),
  patterns: lines(`
    $A.unwrap()
    if let Some($X) = $E { $$$ }
    Ok($A)
    $A as usize
    match $E { $$$ }
    let mut $X = $E;
    unsafe { $$$ }
    return Err($E);
    $A.map(|$X| $B)
    assert_eq!($$$)
    for $X in $E { $$$ }
    $A.len() - $B`),
}];
