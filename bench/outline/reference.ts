/**
 * The statements and functions of a text according to tree-sitter, restated in the conventions that
 * docs/languages.md gives. It uses none of the outline's code or tables.
 */

import { postgres } from "../lexers/postgres.ts";
import { type Node, parserFor } from "../lexers/tree_sitter.ts";
import { FUNCTION_RANGES } from "./functions.ts";

/** A range of UTF-16 code units, and the grammar's name for it. */
export type Range = [start: number, end: number, type: string];

export interface Reference {
  statements: Range[];
  functions: Range[];
  /** What the grammar leaves whole, such as a macro's arguments, or cannot parse. */
  opaque: Range[];
  /** The statements that hold something that it cannot parse. */
  broken: Range[];
}

const words = (list: string): RegExp => new RegExp(`^(${list.trim().split(/\s+/).join("|")})$`);

/** The nodes whose children are statements. */
const BLOCKS = words(`program module source_file translation_unit compilation_unit statement_block
  block compound_statement constructor_body statement_list statements class_body interface_body
  annotation_type_body enum_body enum_body_declarations enum_class_body declaration_list accessor_list
  field_declaration_list interface_type switch_body switch_block import_list`);
/** The nodes that stand where a statement does, and only hold others, after what `HEADS` ends. */
const HOLDERS = words(`switch_case switch_default switch_block_statement_group switch_rule
  switch_section case_statement expression_case default_case type_case communication_case
  labeled_statement statement_list global_statement import_list`);
const HEADS = words(": -> switch_label");
const BRANCHES = words("preproc_(if|ifdef|else|elif|elifdef)");
const NO_STATEMENT =
  /comment|^preproc|^(hash_bang_line|shebang.*|access_specifier|ERROR|enum_body_declarations)$/;
const PREFIXES = words(
  "attribute_item inner_attribute_item decorator annotation file_annotation global_attribute",
);
const ACCESSORS = words("getter setter");
const CONSTANTS = words("enum_entry enum_constant");
const BODIES = ["consequence", "alternative", "body"];
const CONTROLS = words(
  `(if|for|for_in|foreach|enhanced_for|while|do|using|lock|fixed|with)_statement
  for_range_loop`,
);
const FUNCTIONS = words(`(generator_)?function(_declaration|_expression|_definition|_item)?
  method_(definition|declaration) (compact_)?constructor_declaration destructor_declaration
  (conversion_)?operator_declaration local_function_statement func_literal arrow_function
  lambda_expression anonymous_method_expression anonymous_function secondary_constructor`);
const FUNCTION_BODIES = words(`statement_block block compound_statement constructor_body
  function_body arrow_expression_clause try_statement [{]`);
const WRAPPERS = words(
  "export_statement decorated_definition template_declaration friend_declaration",
);
const OPAQUE = words("token_tree macro_definition preproc_(def|function_def|call) ERROR");

export function referenceFor(language: string): Promise<(text: string) => Reference> {
  if (language === "sql") return sqlReference();
  if (language in FUNCTION_RANGES) return functionReference(language);
  return parserFor(language, (root) => {
    const found: Reference = { statements: [], functions: [], opaque: [], broken: [] };
    const starts = new Map<number, number>(), functions: Node[] = [];
    const add = (node: Node, start: number = node.startIndex): void => {
      found[node.hasError ? "broken" : "statements"].push([start, node.endIndex, node.type]);
      starts.set(node.startIndex, start);
    };
    for (let node: Node | undefined, pending = [root]; (node = pending.pop()) !== undefined;) {
      if (OPAQUE.test(node.type)) {
        const inset = node.type === "ERROR" ? 0 : 1;
        found.opaque.push([node.startIndex + inset, node.endIndex, node.type]);
        if (node.type !== "ERROR") continue;
      }
      if (holdsStatements(node, language)) addAll([...statementsOf(node.children)], add);
      if (CONTROLS.test(node.type)) bareBodiesOf(node).forEach((body) => add(body));
      if (node.type === "control_structure_body" && isBareKotlinBody(node)) add(node);
      if (isFunction(node, language)) functions.push(node);
      for (const child of node.children) pending.push(child);
    }
    for (let node of functions) {
      const { type, hasError } = node,
        isDeclared = /declaration|definition|item|constructor/.test(type);
      while (isDeclared && WRAPPERS.test(node.parent!.type)) node = node.parent!;
      const start = isDeclared ? starts.get(node.startIndex) ?? node.startIndex : node.startIndex;
      found[hasError || isMacroLoop(node) ? "broken" : "functions"].push([
        start,
        node.endIndex,
        type,
      ]);
    }
    return found;
  });
}

/** The reference for a language whose statements are not compared. */
function functionReference(language: string): Promise<(text: string) => Reference> {
  return parserFor(language, (root) => {
    const found: Reference = { statements: [], functions: [], opaque: [], broken: [] };
    for (let node: Node | undefined, pending = [root]; (node = pending.pop()) !== undefined;) {
      if (node.type === "ERROR") found.opaque.push([node.startIndex, node.endIndex, node.type]);
      const range = node.isNamed ? FUNCTION_RANGES[language](node) : undefined;
      if (range !== undefined) {
        const isBroken = node.hasError ||
          (range[0] < node.startIndex && node.previousSibling!.hasError);
        found[isBroken ? "broken" : "functions"].push([...range, node.type]);
      }
      for (const child of node.children) pending.push(child);
    }
    return found;
  });
}

async function sqlReference(): Promise<(text: string) => Reference> {
  const read = await postgres();
  return (text) => {
    const { statements } = read(text);
    return {
      statements: [],
      functions: (statements ?? []).filter(({ isFunction }) => isFunction)
        .map(({ start, end }) => [start, end, "CreateFunctionStmt"]),
      opaque: statements === undefined ? [[0, text.length, "ERROR"]] : [],
      broken: [],
    };
  };
}

function holdsStatements({ type, parent }: Node, language: string): boolean {
  if (language === "rust" && type === "field_declaration_list") return false;
  if (language === "go" && /switch_statement|select_statement/.test(type)) return true;
  if (type === "statement_list") return false; // Its holder reaches it.
  if (type === "import_list" || (type === "module" && parent !== null)) return false;
  return BLOCKS.test(type);
}

function* statementsOf(nodes: Node[]): Generator<Node> {
  const opener = nodes.findIndex(({ type }) => type === "{");
  for (const node of nodes.slice(opener + 1)) {
    const { type, children } = node;
    if (HOLDERS.test(type) && children[0].type !== "global") {
      yield* statementsOf(
        children.slice(children.findLastIndex(({ type }) => HEADS.test(type)) + 1),
      );
    } else if (BRANCHES.test(type)) {
      yield* statementsOf(children.slice(type === "preproc_else" ? 1 : 2));
    } else if (
      (node.isNamed || type === "null") && !NO_STATEMENT.test(type) && type !== "statements"
    ) yield node;
  }
}

/** Adds statements, each with the attributes before it and the accessors after it. */
function addAll(nodes: Node[], add: (node: Node, start?: number) => void): void {
  let start: number | undefined;
  for (const [at, node] of nodes.entries()) {
    start ??= node.startIndex;
    const isAnnotation = node.type === "prefix_expression" && /^@[^\n]*[)]$/.test(node.text);
    if (PREFIXES.test(node.type) || isAnnotation || continues(node, nodes[at + 1])) continue;
    add(node, start);
    start = undefined;
  }
}

function continues(node: Node, next: Node | undefined): boolean {
  return next !== undefined &&
    (ACCESSORS.test(next.type) || (CONSTANTS.test(node.type) && next.type === node.type));
}

/** The bodies of a control statement that have no braces. An `else if` is a clause. */
function bareBodiesOf(node: Node): Node[] {
  return BODIES.flatMap((field) => {
    let body = node.childForFieldName(field);
    if (body?.type === "else_clause") body = body.children.at(-1)!;
    if (
      body === null || BLOCKS.test(body.type) || body.type === "elif_clause" ||
      body.type === "control_structure_body"
    ) return [];
    return field === "alternative" && body.type === "if_statement" ? [] : [body];
  }).concat(
    /^(lock|fixed)_/.test(node.type)
      ? node.children.slice(-1).filter(({ type }) => type !== "block")
      : [],
  );
}

/** Kotlin's `if` and `when` are expressions. Only where they are statements are their bodies. */
function isBareKotlinBody(body: Node): boolean {
  const [first] = body.children, owner = body.parent!;
  if (owner.type === "when_entry") return true;
  if (first.type === "{") return false;
  if (first.type === "if_expression" && isElseBody(body)) return false;
  let holder = owner.parent!;
  while (holder.type === "control_structure_body" && isElseBody(holder)) {
    holder = holder.parent!.parent!;
  }
  return BLOCKS.test(holder.type) ||
    (holder.type === "control_structure_body" && isBareKotlinBody(holder));
}

function isElseBody({ parent, startIndex }: Node): boolean {
  return parent!.type === "if_expression" &&
    parent!.children.some((child) => child.type === "else" && child.startIndex < startIndex);
}

/** C has no functions inside functions: `name(...) {...}` there is a macro, or a misparse. */
function isMacroLoop({ type, parent }: Node): boolean {
  return type === "function_definition" && /^(compound|case)_statement$/.test(parent!.type);
}

/** Whether a node is a function with a body, or a lambda with a block. */
function isFunction({ type, children }: Node, language: string): boolean {
  if (!FUNCTIONS.test(type) || (type === "lambda_expression" && language === "cpp")) return false;
  return children.some((child) => FUNCTION_BODIES.test(child.type));
}
