import { Locator } from "../mesh/locator.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { termCount } from "../numeric/polynomial.js";
import { Substitution } from "../numeric/substitution.js";
import { shared, sharedCopy } from "../support/crew.js";
import { neighboursOf, type ErrorModel } from "./cellError.js";
import { termsPerComponent } from "./recovery.js";
import { TermBlender } from "./termBlender.js";

/**
 * The fields' terms in x, y and z, where those of neighbouring sites can be blended before they are mapped to a cell:
 * three times as fast as `cellErrors`, but not as sure. Threads can share it.
 */
export interface TermField {
  cells: SimplexMesh;
  neighbours: Int32Array;
  siteOfCorner: Int32Array;
  /** 2 in the plane, else 3. */
  variables: number;
  order: number;
  components: number;
  /** NaN at a site whose cells are so stretched and turned that in these coordinates rounding hides their error. */
  terms: Float64Array;
}

/** The share of a cell's own terms that rounding may reach. */
const MOST_ROUNDING = 1e-2;

export function termField(model: ErrorModel): TermField {
  const { cells, sites, derivatives } = model;
  const { dim } = cells;
  const { order, components } = derivatives;
  const variables = dim === 3 || sites.onSurface ? 3 : 2;
  const [width, leading] = [termsPerComponent(variables, order), termCount(variables, order + 1)];
  const terms = shared(Float64Array, sites.count * components * width);
  const substitution = new Substitution(dim, variables, order + 2);
  const columns = new Float64Array(9);
  for (let site = 0; site < sites.count; site++) {
    for (let i = 0; i < 9; i++) columns[i] = sites.axes[9 * site + 3 * (i % 3) + Math.floor(i / 3)];
    substitution.set(columns);
    for (let k = site * components; k < (site + 1) * components; k++) {
      const from = k * termsPerComponent(dim, order);
      substitution.apply(order + 1, derivatives.terms, from, terms, k * width);
      substitution.apply(order + 2, derivatives.terms, from + termCount(dim, order + 1), terms, k * width + leading);
    }
    if (Number.EPSILON * cancellation(dim, columns, sites.sizes, 3 * site) ** (order + 2) > MOST_ROUNDING) {
      terms.fill(NaN, site * components * width, (site + 1) * components * width);
    }
  }
  return {
    cells: {
      ...cells,
      nodes: sharedCopy(cells.nodes),
      labels: sharedCopy(cells.labels),
      points: sharedCopy(cells.points),
    },
    neighbours: sharedCopy(neighboursOf(model)),
    siteOfCorner: sharedCopy(sites.ofCorner),
    variables,
    order,
    components,
    terms,
  };
}

/** How much larger than a cell's thickness the products are that sum to it. */
function cancellation(dim: number, columns: Float64Array, sizes: Float64Array, at: number): number {
  let thinnest = 0;
  for (let i = 1; i < dim; i++) if (sizes[at + i] < sizes[at + thinnest]) thinnest = i;
  let sum = 0;
  for (let i = 0; i < dim; i++) {
    for (let j = 0; j < 3; j++) sum += Math.abs(columns[3 * j + thinnest] * columns[3 * j + i]) * sizes[at + i];
  }
  return sum / sizes[at + thinnest];
}

/** Reads the terms at any point. */
export class TermSampler {
  readonly blender: TermBlender;
  private readonly locator: Locator;
  private readonly offset = new Float64Array(3);

  constructor(private readonly field: TermField) {
    this.blender = new TermBlender(field.variables, field.order, field.components);
    this.locator = new Locator(field.cells, field.neighbours);
  }

  /** Adds those at the point to the blender, for a cell with this centre. `hint` is a cell near the point. */
  add(point: Float64Array, centre: Float64Array, weight: number, hint: number): void {
    const { locator, blender, offset } = this;
    const { siteOfCorner, terms } = this.field;
    const { dim, width, nodes, points } = this.field.cells;
    const host = locator.follow(point[0], point[1], point[2], hint);
    for (let corner = 0; corner <= dim; corner++) {
      const at = 3 * nodes[host * width + corner];
      for (let axis = 0; axis < 3; axis++) offset[axis] = centre[axis] - points[at + axis];
      blender.add(terms, siteOfCorner[host * (dim + 1) + corner], weight * locator.weights[corner], offset);
    }
  }
}
