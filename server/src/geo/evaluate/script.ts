import type { Entity } from "../model/entities.js";
import type { Model } from "../model/model.js";
import type { Finding, Source, Span } from "../syntax/source.js";
import type { Node, Tree, Value } from "../syntax/tree.js";

export type { Scalar, Value } from "../syntax/tree.js";

/** A `Field[n]` of mesh sizes, with its options under today's names. */
export interface SizeField {
  tag: number;
  kind: string;
  options: Map<string, { value: Value; origin: Node }>;
  origin: Node;
}

export interface PhysicalGroup {
  dim: number;
  tag: number;
  /** Signed tags. They need not exist until the script ends, and follow an entity that is merged into another. */
  members: { tag: number; entity?: Entity; origin: Node }[];
}

/** Something that a script does, and where. */
export interface Remark {
  what: string;
  span: Span;
}

/** The omission of every statement that asks for them. */
export const QUADRILATERALS = "quadrilaterals";

/** Finds the file that a script names, or gives nothing if it cannot be read. */
export type Reader = (name: string, from: Source) => Source | undefined;

/** What evaluating a script leaves behind. */
export interface Script {
  source: Source;
  /** The script itself, and then what it includes. */
  trees: Tree[];
  /** For each included file, the statement of the script itself that first led to it. */
  inclusions: Map<Source, Node>;
  findings: Finding[];
  model: Model;
  /** Unknown values are undefined. The members of a Struct are here as `name.member`. */
  variables: Map<string, Value | undefined>;
  macros: Map<string, Node>;
  /** Those that the script sets, under today's names, such as Mesh.MeshSizeMax. */
  options: Map<string, { value: Value; origin: Node }>;
  fields: Map<number, SizeField>;
  backgroundField?: { tag: number; origin: Node };
  groups: PhysicalGroup[];
  groupNames: { dim: number; tag: number; name: string }[];
  /** The first thing that left entities unknown. Without one, the model is the one that Gmsh would build. */
  unknown?: Remark;
  /** The first entity whose tag and ends we know, but whose shape we only draw roughly. */
  inexact?: Remark;
  /** What else only Gmsh can mesh. */
  obstacles: Remark[];
  /** What the built-in mesher passes over. */
  omissions: Remark[];
  /** The volumes of OpenCASCADE's solids, for a guess at the number of elements. */
  solidVolumes: number[];
  /** Likewise: the largest size given to any point, once a statement has given one to all. */
  sizeOfAllPoints?: Entity["size"];
  /** For an editor: the entities and fields that each expression stood for. */
  mentions: Map<Node, Set<Entity | SizeField>>;
}

export function emptyScript(source: Source, model: Model): Script {
  return {
    source,
    model,
    trees: [],
    inclusions: new Map(),
    findings: [],
    variables: new Map(),
    macros: new Map(),
    options: new Map(),
    fields: new Map(),
    groups: [],
    groupNames: [],
    obstacles: [],
    omissions: [],
    solidVolumes: [],
    mentions: new Map(),
  };
}
