import type { Field } from "../field/field.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Place } from "../support/errors.js";

export type MshFormat = { kind: "msh"; version: "1" | "2.0" | "2.1" | "2.2" | "4.0" | "4.1"; binary: boolean };
/** With 2 coordinates, a mesh that leaves the plane z = 0 is still written with 3. */
export type MeditFormat = { kind: "medit"; binary: boolean; coordinates: 2 | 3 };
export type FileFormat = MshFormat | MeditFormat | { kind: "stl"; binary: boolean } | { kind: "vtu" } | { kind: "pos" };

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
  /** Only if there are any. */
  spoilt?: SpoiltStep[];
  /** The file is a solution: it has fields for a mesh that is elsewhere. */
  fieldsOnly?: boolean;
  /** Only for text files, and only on request. */
  lines?: LineMap;
}

/** A time step that the file has NaN or infinite somewhere. In the mesh it has no value there. */
export interface SpoiltStep {
  field: Field;
  /** Its index in the field's steps. */
  step: number;
  /** These tell of the first such value. */
  reason: string;
  place: Place;
}

/** What the reader of one format hands back. */
export interface Contents extends Pick<ParsedMesh, "mesh" | "format" | "fieldsOnly"> {
  nodeLines: Int32Array;
  elementLines: Int32Array[];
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
  /** As the file has it: "$Nodes", or "Vertices". */
  name: string;
  first: number;
  last: number;
  /** For a section of data: its index in `mesh.fields`, and the index in that field's steps. */
  field?: number;
  step?: number;
}
