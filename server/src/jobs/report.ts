/** Counts in equal bins from `low` to `high`; the outer bins take what lies beyond. */
export interface Histogram {
  low: number;
  high: number;
  counts: number[];
}

export interface PassFigures {
  elements: number;
  dofs: number;
  /** Absent where only a metric or the geometry was followed. */
  estimatedError?: number;
  /** The time that an unsteady solver reached on this mesh. */
  time?: number;
  /** The numbers that the solver printed for `--watch` on this mesh. */
  watched?: Record<string, number>;
}

/** A mesh, measured in the metric that it was adapted to. */
export interface MeshFigures extends PassFigures {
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
  passes: PassFigures[];
  stages: { name: string; seconds: number }[];
  warnings: string[];
}
