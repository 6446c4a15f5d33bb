import type { Printer } from "../bytes/printer.js";
import type { Run } from "../numbering.js";

/** The order and the tags with which nodes and elements were written. Fields follow it, because meshio reads no tags. */
export interface Layout {
  nodeOrder: Int32Array;
  /** By node index. */
  nodeTags: Float64Array;
  /** MSH 2 has a run for each group of an element, each with tags of its own. `tags` is by index in the block. */
  runs: (Run & { tags: Float64Array })[];
}

/** Writes `header` as text, and then `body` as text or bytes. */
export function writeSection(out: Printer, name: string, binary: boolean, header: string, body: () => void): void {
  out.text(`$${name}\n${header}`);
  out.binary = binary;
  body();
  out.binary = false;
  out.text(`${binary ? "\n" : ""}$End${name}\n`);
}

/** The format has no escapes, so a name cannot hold a quote or a line break. */
export function quotedName(name: string): string {
  return `"${name.replace(/"/g, "'").replace(/[\r\n]+/g, " ")}"`;
}
