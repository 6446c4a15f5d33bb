/** Counts in equal bins from `low` to `high`; the outer bins take what lies beyond. */
export interface Histogram {
  low: number;
  high: number;
  counts: number[];
}

/** A mesh, measured in the metric that it was adapted to. */
export interface MeshFigures {
  elements: number;
  dofs: number;
  /** Absent where only a metric or the geometry was followed. */
  estimatedError?: number;
  /** The share of edges between 1/sqrt 2 and sqrt 2 long. */
  unitEdges: number;
  /** The mean ratio: 1 for a simplex that is equilateral in the metric. */
  worstQuality: number;
  meanQuality: number;
  qualities: Histogram;
  lengths: Histogram;
}

export interface AdaptReport {
  input: string;
  output: string;
  dimension: number;
  /** The degree of the solver's elements. */
  order: number;
  norm: string;
  before: MeshFigures;
  after: MeshFigures;
  /** The mesh that each pass made. */
  passes: { elements: number; dofs: number; estimatedError?: number }[];
  stages: { name: string; seconds: number }[];
  warnings: string[];
}
