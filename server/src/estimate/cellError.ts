import { Locator } from "../mesh/locator.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { facetNeighbours } from "../mesh/topology.js";
import { Substitution } from "../numeric/substitution.js";
import type { Crew } from "../support/crew.js";
import { defineRangeTask, endToEnd, runOnRanges } from "../support/ranges.js";
import type { Norm } from "./norm.js";
import type { Derivatives } from "./recovery.js";
import { SimplexError } from "./simplexError.js";
import type { Sites } from "./sites.js";
import { TermBlender } from "./termBlender.js";

/** What is known of the fields, as plain data: enough to estimate the error of any cell in the domain. */
export interface ErrorModel {
  cells: SimplexMesh;
  sites: Sites;
  derivatives: Derivatives;
  norm: Norm;
}

const CELLS_IN_RANGE = 8000;

const knownNeighbours = new WeakMap<SimplexMesh, Int32Array>();

export function neighboursOf({ cells }: ErrorModel): Int32Array {
  const neighbours = knownNeighbours.get(cells) ?? facetNeighbours(cells);
  knownNeighbours.set(cells, neighbours);
  return neighbours;
}

/** The norm of the error on each cell of any mesh of the same domain. */
export function cellErrors(model: ErrorModel, mesh: SimplexMesh, crew: Crew): Float64Array {
  const own = mesh.nodes === model.cells.nodes && mesh.points === model.cells.points;
  const data = { model, mesh, neighbours: own ? undefined : neighboursOf(model) };
  return endToEnd(runOnRanges(crew, CELL_ERRORS, data, mesh.count, CELLS_IN_RANGE));
}

/** Without the model's `neighbours`, the mesh is the model's own. */
export const CELL_ERRORS = defineRangeTask(
  "cell-errors",
  ({ model, mesh, neighbours }: { model: ErrorModel; mesh: SimplexMesh; neighbours?: Int32Array }) => {
    const estimator = new CellError(model, neighbours && new Locator(model.cells, neighbours));
    return (first, end) => estimator.onCells(mesh, first, end);
  },
);

/** Estimates the interpolation error of straight cells from the terms of the fields at their centres. */
class CellError {
  private readonly simplex: SimplexError;
  private readonly substitution: Substitution;
  private readonly local = new Float64Array(9);
  private readonly offset = new Float64Array(3);
  private readonly blender: TermBlender;
  private readonly turned: Float64Array;

  constructor(
    private readonly model: ErrorModel,
    private readonly locator?: Locator,
  ) {
    const { dim } = model.cells;
    const { order, components } = model.derivatives;
    this.simplex = new SimplexError(dim, order, components, model.norm);
    this.substitution = new Substitution(dim, dim, order + 2);
    this.blender = new TermBlender(dim, order, components);
    this.turned = new Float64Array(this.simplex.terms.length);
  }

  onCells(mesh: SimplexMesh, first: number, end: number): Float64Array {
    const { simplex, locator } = this;
    const { centre } = simplex;
    const errors = new Float64Array(end - first);
    const weights = locator?.weights ?? new Float64Array(4).fill(1 / (mesh.dim + 1));
    const hosts = new Int32Array(locator ? mesh.points.length / 3 : 0).fill(-1);
    for (let cell = first, host = 0; cell < end; cell++) {
      const at = cell * mesh.width;
      simplex.place(mesh.points, mesh.nodes, at);
      if (locator) {
        host = locator.follow(
          centre[0],
          centre[1],
          centre[2],
          hosts[mesh.nodes[at]] < 0 ? host : hosts[mesh.nodes[at]],
        );
        for (let i = 0; i <= mesh.dim; i++) hosts[mesh.nodes[at + i]] = host;
      }
      this.blend(locator ? host : cell, weights);
      errors[cell - first] = simplex.measure > 0 ? simplex.value() : 0;
    }
    return errors;
  }

  /** Sets the terms from the sites of the model's cell `host`, in which the centre has these barycentric weights. */
  private blend(host: number, weights: Float64Array): void {
    const { local, offset, substitution, blender, turned } = this;
    const { map, centre, terms } = this.simplex;
    const { cells, sites, derivatives } = this.model;
    const { dim, points } = cells;
    terms.fill(0);
    for (let corner = 0; corner <= dim; corner++) {
      const site = sites.ofCorner[host * (dim + 1) + corner];
      const at = 3 * sites.vertices[site];
      for (let i = 0; i < dim; i++) {
        const x = sites.axes[9 * site + 3 * i];
        const y = sites.axes[9 * site + 3 * i + 1];
        const z = sites.axes[9 * site + 3 * i + 2];
        for (let j = 0; j < dim; j++) local[3 * j + i] = x * map[3 * j] + y * map[3 * j + 1] + z * map[3 * j + 2];
        offset[i] = x * (centre[0] - points[at]) + y * (centre[1] - points[at + 1]) + z * (centre[2] - points[at + 2]);
      }
      substitution.set(local);
      blender.clear();
      blender.add(derivatives.terms, site, weights[corner], offset);
      blender.substitute(substitution, dim, turned);
      for (let i = 0; i < terms.length; i++) terms[i] += turned[i];
    }
  }
}
