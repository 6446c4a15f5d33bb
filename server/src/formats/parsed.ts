import type { Mesh } from "../mesh/mesh.js";
import type { Place } from "../support/errors.js";

export type FileFormat =
  | { kind: "msh"; version: "1" | "2.0" | "2.1" | "2.2" | "4.0" | "4.1"; binary: boolean }
  | { kind: "medit"; binary: boolean; coordinates: 2 | 3 }
  | { kind: "stl"; binary: boolean }
  | { kind: "vtu" };

/** Something wrong with a file. `code` is a stable name that the manual explains. */
export interface Problem extends Place {
  severity: "error" | "warning" | "info";
  code: string;
  message: string;
}

/** What a reader could make of a file. The mesh is always consistent: an element with an unknown node is left out. */
export interface ParsedMesh {
  mesh: Mesh;
  format: FileFormat;
  problems: Problem[];
  /** Only for text files, and only on request. */
  lines?: LineMap;
}

/** Where things stand in a text file. Lines count from 1. */
export interface LineMap {
  /** The line of each node's coordinates. */
  nodes: Int32Array;
  /** For each block, the line of each element. */
  elements: Int32Array[];
  sections: Section[];
}

export interface Section {
  name: string;
  first: number;
  last: number;
  /** For a section of data: its index in `mesh.fields`, and the index in that field's steps. */
  field?: number;
  step?: number;
}
