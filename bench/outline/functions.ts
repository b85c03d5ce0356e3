/** Which nodes of some grammars are functions with a body, and where those start and end. */

import type { Node } from "../lexers/tree_sitter.ts";

type Finder = (node: Node) => [start: number, end: number] | undefined;

/** Finds the nodes of some types that have a child of the type `body`, if one is given. */
function nodes(types: string, body?: RegExp): Finder {
  const wanted = new Set(types.split(" "));
  return ({ type, children, startIndex, endIndex }) =>
    wanted.has(type) && (body === undefined || children.some((child) => body.test(child.type)))
      ? [startIndex, endIndex]
      : undefined;
}

/** Dart's grammar sets a function's annotations, signature and body side by side. */
function dart(node: Node): ReturnType<Finder> {
  const { type, startIndex, endIndex, children } = node;
  if (type === "function_expression") {
    const hasBlock = children.at(-1)!.children.at(-1)?.type === "block";
    return hasBlock ? [startIndex, endIndex] : undefined;
  }
  if (type !== "function_body") return undefined;
  const before = (node: Node): Node | null => {
    const previous = node.previousSibling;
    return previous?.type.includes("comment") ? before(previous) : previous;
  };
  let first = before(node) ?? node;
  while (before(first)?.type.endsWith("annotation")) first = before(first)!;
  return [first.startIndex, endIndex];
}

/** Scala's grammar leaves an `end` marker beside the function that it closes. */
function scala(node: Node): ReturnType<Finder> {
  if (node.type !== "function_definition") return undefined;
  let next = node.nextSibling;
  while (next?.type.includes("comment")) next = next.nextSibling;
  const name = next?.type === "end" ? next.nextSibling : null;
  const isOwn = name !== null && name.text === node.childForFieldName("name")?.text;
  return [node.startIndex, isOwn ? name.endIndex : node.endIndex];
}

export const FUNCTION_RANGES: Record<string, Finder> = {
  php: nodes("function_definition method_declaration anonymous_function", /^compound_statement$/),
  ruby: nodes("method singleton_method"),
  swift: nodes(
    "function_declaration init_declaration deinit_declaration subscript_declaration",
    /^(function_body|computed_property)$/,
  ),
  scala,
  dart,
  lua: nodes("function_declaration function_definition"),
  shell: nodes("function_definition"),
};
