/** A view of a mesh file: one quantity at one or more time steps. Values that the file does not give are NaN. */
export type Field = NodeField | ElementField;

interface Step<Values> {
  /** The step's number in the file. */
  index: number;
  time: number;
  values: Values;
}

export interface NodeField {
  kind: "node";
  name: string;
  components: number;
  /** `components` values for each node of the mesh. Values on corners alone make a degree-1 field. */
  steps: Step<Float64Array>[];
}

/** Constant on each element (`element`), or a discontinuous polynomial (`element-node`). */
export interface ElementField {
  kind: "element" | "element-node";
  name: string;
  components: number;
  /** For each block: element by element, node by node, component by component. Undefined where a block has none. */
  steps: Step<(Float64Array | undefined)[]>[];
  /** The basis of the values, where it is not the Lagrange basis that their number implies. */
  scheme?: InterpolationScheme;
}

/** Gmsh's $InterpolationScheme. */
export interface InterpolationScheme {
  name: string;
  /** For each of Gmsh's element families (3 is the triangle): coefficients and exponents, perhaps those of the map too. */
  families: { family: number; matrices: { rows: number; columns: number; values: Float64Array }[] }[];
}

/** One time step of a field on a SimplexMesh, as a Lagrange polynomial on each simplex. */
export interface SimplexField {
  degree: number;
  components: number;
  continuous: boolean;
  /** For each simplex, the index of the value at each node of `referenceSimplex(dim, degree)`. */
  dofs: Int32Array;
  /** `components` values for each index. */
  values: Float64Array;
}
