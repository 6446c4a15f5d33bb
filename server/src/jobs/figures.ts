import { combineErrors, type Norm } from "../estimate/norm.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { countDofs, countSides, pointNeighbours, simplicesAtPoints } from "../mesh/topology.js";
import { curvedEdgeLengths, curvedQualities } from "../quality/curved.js";
import { conformity } from "../remesh/conformity.js";
import { ALONE, type Task } from "../support/crew.js";
import type { Histogram, MeshFigures } from "./report.js";

/** Cells with the metric at their points, and the estimated error of each where a field is followed. */
export interface Measured {
  cells: SimplexMesh;
  metric: Float64Array;
  errors?: Float64Array;
  /** Whether to measure along curved edges, with the metric at every node, rather than between corners. */
  curved?: boolean;
}

const BINS = 20;
const LONGEST_BINNED = 2.5;

export const FIGURES: Task<Parameters<typeof figuresOf>, MeshFigures> = {
  name: "figures",
  open: (data) => () => figuresOf(...data),
};

/** Has an idle thread measure the cells, which must stay as they are until the figures are asked for. */
export function startFigures(measured: Measured, order: number, norm: Norm, crew = ALONE): () => MeshFigures {
  const finish = crew.start(FIGURES, [measured, order, norm], 1);
  let figures: MeshFigures | undefined;
  return () => (figures ??= finish()[0]);
}

export function figuresOf({ cells, metric, errors, curved }: Measured, order: number, norm: Norm): MeshFigures {
  const around = simplicesAtPoints(cells);
  const neighbours = pointNeighbours(cells, around);
  const { qualities, lengths } = curved
    ? { qualities: curvedQualities(cells, metric), lengths: curvedEdgeLengths(cells, metric) }
    : conformity(cells, metric, neighbours);
  let [unit, sum, worst] = [0, 0, 1];
  for (let edge = 0; edge < lengths.length; edge++)
    if (lengths[edge] >= Math.SQRT1_2 && lengths[edge] <= Math.SQRT2) unit++;
  for (let cell = 0; cell < qualities.length; cell++) {
    sum += qualities[cell];
    if (qualities[cell] < worst) worst = qualities[cell];
  }
  return {
    elements: cells.count,
    dofs: countDofs(countSides(cells, order - 1, around, neighbours), order),
    ...(errors && { estimatedError: combineErrors(errors, norm) }),
    unitEdges: unit / lengths.length,
    worstQuality: worst,
    meanQuality: sum / cells.count,
    qualities: histogram(qualities, 0, 1),
    lengths: histogram(lengths, 0, LONGEST_BINNED),
  };
}

function histogram(values: ArrayLike<number>, low: number, high: number): Histogram {
  const counts = new Int32Array(BINS);
  for (let k = 0; k < values.length; k++) {
    counts[Math.max(0, Math.min(BINS - 1, Math.floor((BINS * (values[k] - low)) / (high - low))))]++;
  }
  return { low, high, counts: [...counts] };
}
