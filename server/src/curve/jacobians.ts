import { simplexType } from "../mesh/elementTypes.js";
import { straightMeasure, type SimplexMesh } from "../mesh/simplexMesh.js";
import { between, cross, normalize, vector } from "../numeric/vector.js";
import { Jacobian } from "../quality/validity.js";
import type { CellEnergy } from "./relaxation.js";

/** The Jacobians of curved cells as shares of those of the straight cells that they started from, and their slopes. */
export class CellJacobians extends Jacobian {
  /** The Jacobian of the straight cell that was last taken up. */
  private unit = 1;
  private readonly slopes: Float64Array;
  private readonly normalSlopes: Float64Array;
  private readonly tangentSlopes: Float64Array[];
  private readonly side = vector();
  private readonly normal = vector();

  constructor(
    private readonly mesh: SimplexMesh,
    private readonly straightPoints: Float64Array,
  ) {
    super(simplexType(mesh.dim, mesh.order));
    this.slopes = new Float64Array(this.coefficients.length);
    this.normalSlopes = new Float64Array(this.normals.length);
    this.tangentSlopes = this.tangents.map(({ vectors }) => new Float64Array(vectors.length));
  }

  /** Whether the cell's Jacobian is proved to stay above this share. */
  staysAbove(cell: number, share: number): boolean {
    return this.takeUp(cell).exceeds(share * this.unit);
  }

  /** Costs nothing while every Bézier coefficient is above the goal, and is defined for tangled cells too. */
  shortfall(goal: number): CellEnergy {
    return (cell, gradient) => {
      const { coefficients, slopes, unit } = this.takeUp(cell);
      let energy = 0;
      for (let i = 0; i < coefficients.length; i++) {
        const lack = Math.max(0, goal - coefficients[i] / unit);
        energy += lack * lack;
        slopes[i] = (-2 * lack) / unit;
      }
      if (energy > 0) this.pullBack(gradient);
      return energy;
    };
  }

  /**
   * Nothing above `onset`, and infinite at `floor`: the barrier of Toulorge et al. (2013), cut off smoothly so that it
   * leaves sound cells alone.
   */
  barrier(floor: number, onset: number, weight: number): CellEnergy {
    return (cell, gradient) => {
      const { coefficients, slopes, unit } = this.takeUp(cell);
      let energy = 0;
      for (let i = 0; i < coefficients.length; i++) {
        const room = coefficients[i] / unit - floor;
        if (!(room > 0)) return Infinity;
        const log = room < onset - floor ? Math.log(room / (onset - floor)) : 0;
        energy += weight * log * log;
        slopes[i] = (2 * weight * log) / (room * unit);
      }
      if (energy > 0) this.pullBack(gradient);
      return energy;
    };
  }

  private takeUp(cell: number): this {
    const { dim, width, nodes, points } = this.mesh;
    const { straightPoints, normal } = this;
    const at = cell * width;
    if (dim === 3) this.unit = 6 * straightMeasure(straightPoints, dim, nodes, at);
    else {
      between(straightPoints, nodes[at], nodes[at + 1], normal);
      this.unit = normalize(cross(normal, between(straightPoints, nodes[at], nodes[at + 2], this.side), normal));
    }
    return this.expand(points, nodes, at, normal);
  }

  /** From the slopes by the coefficients to those by the nodes: `expand`, run backwards. */
  private pullBack(gradient: Float64Array): void {
    const { slopes, normalSlopes, tangentSlopes, tangents } = this;
    for (let i = 0; i < slopes.length; i++) slopes[i] /= this.basis.multinomials[i];
    for (const own of tangentSlopes) own.fill(0);
    if (this.type.dim === 3) this.undoDot();
    else for (let k = 0; k < normalSlopes.length; k++) normalSlopes[k] = slopes[Math.floor(k / 3)] * this.facing[k % 3];
    this.undoCross();
    for (let axis = 0; axis < tangents.length; axis++) {
      const { fromNodes } = tangents[axis];
      const own = tangentSlopes[axis];
      for (let row = 0, k = 0; row < own.length; row += 3) {
        for (let at = 0; at < gradient.length; at += 3, k++) {
          gradient[at] += fromNodes[k] * own[row];
          gradient[at + 1] += fromNodes[k] * own[row + 1];
          gradient[at + 2] += fromNodes[k] * own[row + 2];
        }
      }
    }
  }

  private undoDot(): void {
    const { slopes, normals } = this;
    const { keys, vectors } = this.tangents[2];
    const normalKeys = this.normalBasis.keys;
    const [normalSlopes, own] = [this.normalSlopes.fill(0), this.tangentSlopes[2]];
    for (let a = 0; a < keys.length; a++) {
      for (let b = 0; b < normalKeys.length; b++) {
        const slope = slopes[this.basis.indexByKey[keys[a] + normalKeys[b]]];
        for (let axis = 0; axis < 3 && slope !== 0; axis++) {
          own[3 * a + axis] += slope * normals[3 * b + axis];
          normalSlopes[3 * b + axis] += slope * vectors[3 * a + axis];
        }
      }
    }
  }

  private undoCross(): void {
    const { normalSlopes: n } = this;
    const [{ keys: uKeys, vectors: u }, { keys: vKeys, vectors: v }] = this.tangents;
    const [byU, byV] = this.tangentSlopes;
    for (let a = 0; a < uKeys.length; a++) {
      for (let b = 0; b < vKeys.length; b++) {
        const at = 3 * this.normalBasis.indexByKey[uKeys[a] + vKeys[b]];
        for (let i = 0, j = 1, k = 2; i < 3; j = k, k = i++) {
          byU[3 * a + i] += v[3 * b + j] * n[at + k] - v[3 * b + k] * n[at + j];
          byV[3 * b + i] += n[at + j] * u[3 * a + k] - n[at + k] * u[3 * a + j];
        }
      }
    }
  }
}
