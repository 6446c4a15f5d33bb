import { Eigensystem, TENSOR } from "../../numeric/tensor.js";
import { addScaled, dot, load, normalize, vector, type Vector } from "../../numeric/vector.js";
import type { FanRings } from "../classify/fans.js";
import { facetDirection, type SimplexMesh } from "../simplexMesh.js";

/** In standard deviations of the facets' normals. A vertex on a rim is two or three from their mean. */
const FURTHEST = 4;

/**
 * How the normals of the triangles near a vertex vary. A fit knows only the vertices, and two rows of those lie on a
 * sphere as well as on their cylinder; the triangles tell the two apart.
 */
export class FacetSpread {
  private readonly normals: Float64Array;
  private readonly weights: Float64Array;
  private readonly covariance = new Float64Array(TENSOR);
  private readonly eigen = new Eigensystem();
  private readonly mean = vector();
  private readonly offset = vector();
  private readonly axis = vector();

  constructor(
    surface: SimplexMesh,
    private readonly rings: FanRings,
  ) {
    this.normals = new Float64Array(3 * surface.count);
    this.weights = new Float64Array(surface.count).map((_, triangle) => {
      const area = normalize(facetDirection(surface, triangle, this.offset));
      this.normals.set(this.offset, 3 * triangle);
      return Math.sqrt(area);
    });
  }

  /** Lets `normal` lean only in ways that the triangles at the fan's first ring do, which is the first `near` gathered. */
  confine(fan: number, near: number, normal: Vector): void {
    const { normals, weights, covariance, mean, offset, axis } = this;
    const { starts, slots } = this.rings.fans;
    let total = 0;
    mean.fill(0);
    covariance.fill(0);
    for (let k = -1; k < near; k++) {
      const member = k < 0 ? fan : this.rings.found.items[k];
      for (let slot = starts[member]; slot < starts[member + 1]; slot++) {
        const triangle = (slots[slot] / 3) | 0;
        const weight = weights[triangle];
        addScaled(load(normals, triangle, offset), -1, normal);
        addScaled(mean, weight, offset);
        for (let j = 0, entry = 0; j < 3; j++)
          for (let i = 0; i <= j; i++) covariance[entry++] += weight * offset[i] * offset[j];
        total += weight;
      }
    }
    for (let j = 0, entry = 0; j < 3; j++)
      for (let i = 0; i <= j; i++, entry++)
        covariance[entry] = (covariance[entry] - (mean[i] * mean[j]) / total) / total;
    const { values, vectors } = this.eigen.decompose(covariance, 0);
    offset.fill(0);
    for (let i = 0; i < 3; i++) {
      const away = dot(mean, load(vectors, i, axis)) / total;
      const excess = Math.abs(away) - FURTHEST * Math.sqrt(Math.max(values[i], 0));
      if (excess > 0 && Math.abs(dot(axis, normal)) < Math.SQRT1_2) addScaled(offset, Math.sign(away) * excess, axis);
    }
    normalize(addScaled(normal, 1, offset));
  }
}
