import { Eigensystem, TENSOR } from "../../numeric/tensor.js";
import { addScaled, between, dot, frameAround, load, norm, normalize, scale, vector } from "../../numeric/vector.js";
import type { ShapeSamples } from "./samples.js";

/** The principal curvatures at the vertices of a curve or surface, from how its direction turns along the edges. */
export class Curvatures {
  /**
   * The answer of `at`: curvatures without sign as eigenvalues, with their directions. Those across a curve, or normal
   * to a surface, are zero.
   */
  readonly principal = new Eigensystem();

  private readonly tensor = new Float64Array(TENSOR);
  private readonly direction = vector();
  private readonly u = vector();
  private readonly v = vector();
  private readonly edge = vector();
  private readonly turn = vector();

  constructor(private readonly samples: ShapeSamples) {}

  /** Leaves the fan's first ring in `samples.rings.found`. */
  at(fan: number): Eigensystem {
    const { principal, direction } = this;
    load(this.samples.directions, fan, direction);
    frameAround(direction, this.u, this.v);
    this.samples.rings.gather(fan, 1);
    if (this.samples.mesh.dim === 1) this.ofCurve(fan);
    else this.ofSurface(fan);
    principal.vectors.set(direction, 6);
    return principal;
  }

  private ofCurve(fan: number): void {
    const { mesh, rings, directions } = this.samples;
    let [turned, length] = [0, 0];
    for (let k = 0; k < rings.found.length; k++) {
      const other = rings.found.items[k];
      turned += norm(between(directions, fan, other, this.turn));
      length += norm(between(mesh.points, rings.vertexOf(fan), rings.vertexOf(other), this.edge));
    }
    this.principal.values.fill(0)[2] = length > 0 ? turned / length : 0;
    this.principal.vectors.set(this.u);
    this.principal.vectors.set(this.v, 3);
  }

  /** The symmetric map that best takes each edge to the change of the normal along it (Rusinkiewicz 2004). */
  private ofSurface(fan: number): void {
    const { mesh, rings, directions } = this.samples;
    const { u, v, edge, turn, tensor, principal } = this;
    let [xx, xy, yy, first, mixed, last] = [0, 0, 0, 0, 0, 0];
    for (let k = 0; k < rings.found.length; k++) {
      const other = rings.found.items[k];
      // All edges count alike, or a long one would blur what the short ones say of their direction.
      const length = normalize(between(mesh.points, rings.vertexOf(fan), rings.vertexOf(other), edge));
      scale(between(directions, fan, other, turn), 1 / length);
      const x = dot(edge, u);
      const y = dot(edge, v);
      xx += x * x;
      xy += x * y;
      yy += y * y;
      first += x * dot(turn, u);
      mixed += y * dot(turn, u) + x * dot(turn, v);
      last += y * dot(turn, v);
    }
    const offDiagonal = (mixed - (xy * first) / xx - (xy * last) / yy) / (xx + yy - xy ** 2 / xx - xy ** 2 / yy);
    tensor[0] = (first - xy * offDiagonal) / xx;
    tensor[1] = offDiagonal;
    tensor[2] = (last - xy * offDiagonal) / yy;
    if (!Number.isFinite(tensor[0] + tensor[2])) tensor.fill(0);
    const { values, vectors } = principal.decompose(tensor, 0);
    for (let i = 0; i < 2; i++) {
      values[i] = Math.abs(values[i]);
      vectors.set(addScaled(addScaled(edge.fill(0), vectors[3 * i], u), vectors[3 * i + 1], v), 3 * i);
    }
  }
}
