import type { FormName } from "./forms.js";
import type { Finding, Span } from "./source.js";

export type Scalar = number | string;
export type Value = Scalar | Scalar[];

/** The start of a list as it was at one time. Lists are changed in place, and may be too long to copy. */
export interface Excerpt {
  first: Scalar[];
  length: number;
}

const EXCERPT_LENGTH = 12;

export function excerptOf(value: Value): Scalar | Excerpt {
  return Array.isArray(value) ? { first: value.slice(0, EXCERPT_LENGTH), length: value.length } : value;
}

/**
 * One shape serves every node of a script's tree. What `text` and `args` hold depends on the kind:
 *
 * | kind                 | text          | args                                                   |
 * | -------------------- | ------------- | ------------------------------------------------------ |
 * | number, string, word | as read       |                                                        |
 * | name                 | the name      | each `~{suffix}`; for StringToName, its argument first |
 * | scoped               |               | the namespace, the name                                |
 * | index                |               | what is indexed, and the index unless it is `[]`       |
 * | member               | the member    | its owner                                              |
 * | operator             | the sign      | the operands; `?` is a choice and `:` a range          |
 * | call                 | the function  | the arguments                                          |
 * | list, block          |               | the items or statements                                |
 * | attribute            | its name      | its value, if any                                      |
 * | assign               | the sign      | the target, and the value unless it is `++` or `--`    |
 * | form                 | its FormName  | one for each slot of its pattern                       |
 * | if                   |               | conditions and blocks in turn, then the Else block     |
 * | for                  |               | the variable, the range, the block                     |
 * | macro                |               | the name, the block                                    |
 * | broken               | its first word|                                                        |
 *
 * `all` is `{:}`, and `absent` fills the slot of an optional part.
 */
export interface Node extends Span {
  kind:
    | ("number" | "string" | "word" | "name" | "scoped" | "index" | "member" | "operator" | "call" | "list" | "all")
    | ("attribute" | "assign" | "form" | "block" | "if" | "for" | "macro" | "broken" | "absent");
  text: string;
  args: Node[];
  /** What it last evaluated to, for an editor to show. */
  value: Scalar | Excerpt | undefined;
}

export interface Tree {
  root: Node;
  /** Faults of syntax. */
  findings: Finding[];
  tokenCount: number;
}

export function isForm(node: Node, ...names: FormName[]): boolean {
  return node.kind === "form" && names.includes(node.text as FormName);
}

export function isGiven(node: Node): boolean {
  return node.kind !== "absent";
}

/** The node and all below it, parents first, in the order of the text. */
export function* descendants(root: Node): Generator<Node> {
  for (const pending = [root]; pending.length;) {
    const node = pending.pop()!;
    yield node;
    for (let i = node.args.length - 1; i >= 0; i--) pending.push(node.args[i]);
  }
}

/** The name at the root of `a[1].b`. */
export function baseOf(node: Node): Node {
  while (node.kind === "index" || node.kind === "member") node = node.args[0];
  return node;
}
