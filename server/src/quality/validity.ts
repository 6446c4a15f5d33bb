import type { ElementType } from "../mesh/elementTypes.js";
import type { BernsteinBasis } from "./bernstein.js";
import { MinimumSearch } from "./minimum.js";
import { combineNodes, gatherOffsets, tangentsOf } from "./tangents.js";

/** How closely the least and greatest values are found, as a share of the largest coefficient. */
const RANGE_TOLERANCE = 1e-4;

/** The `facing` of an element that must turn anticlockwise in a plane of constant z. */
export const UPWARDS = Float64Array.of(0, 0, 1);

/**
 * The Jacobian determinant of one element at a time, in Bernstein form, from which its sign is proved rather than
 * sampled (Bawin 2024, 2.6). The reference element has edges of length 1 along its axes.
 */
export class Jacobian {
  readonly coefficients: Float64Array;
  /** For a simplex, the constant Jacobian of the straight one on its corners. */
  straight = 0;
  protected readonly basis: BernsteinBasis;
  /** Of the cross product of the first two tangents. */
  protected readonly normalBasis: BernsteinBasis;
  /** The coefficients of tangents and normals carry their multinomials, which makes a product a plain convolution. */
  protected readonly tangents: { keys: Int32Array; fromNodes: Float64Array; vectors: Float64Array }[];
  protected readonly normals: Float64Array;
  private readonly offsets: Float64Array;
  protected readonly facing = new Float64Array(3);
  private readonly negated: Float64Array;
  private readonly search: MinimumSearch;

  constructor(protected readonly type: ElementType) {
    const tangents = tangentsOf(type);
    this.tangents = tangents.map(({ basis, fromNodes }) => ({
      keys: basis.keys,
      fromNodes: fromNodes.map((weight, k) => weight * basis.multinomials[Math.floor(k / type.width)]),
      vectors: new Float64Array(3 * basis.size),
    }));
    this.normalBasis = type.dim > 1 ? tangents[0].basis.times(tangents[1].basis) : tangents[0].basis;
    this.basis = type.dim > 2 ? this.normalBasis.times(tangents[2].basis) : this.normalBasis;
    this.normals = type.dim > 1 ? new Float64Array(3 * this.normalBasis.size) : this.tangents[0].vectors;
    this.offsets = new Float64Array(3 * type.width);
    this.coefficients = new Float64Array(this.basis.size);
    this.negated = new Float64Array(this.basis.size);
    this.search = new MinimumSearch(this.basis);
  }

  /**
   * Takes up the element `nodes[at ..]`. Below three dimensions the Jacobian is the part of the normal (or of a line's
   * tangent) along the unit vector `facing`, which is otherwise that of the element's corners.
   */
  expand(points: Float64Array, nodes: Int32Array, at: number, facing?: ArrayLike<number>): this {
    const { coefficients, offsets, tangents } = this;
    const { dim } = this.type;
    gatherOffsets(points, nodes, at, offsets);
    this.measureCorners(facing);
    for (let axis = 0; axis < dim; axis++) combineNodes(tangents[axis].fromNodes, offsets, tangents[axis].vectors);
    if (dim > 1) this.crossTangents();
    if (dim > 2) this.dotWithThirdTangent();
    else this.dotWithFacing();
    const { multinomials } = this.basis;
    for (let i = 0; i < coefficients.length; i++) coefficients[i] /= multinomials[i];
    return this;
  }

  /** Whether the Jacobian is proved to stay above `floor`. With 0: whether the element is valid. */
  exceeds(floor = 0): boolean {
    return this.search.exceeds(this.coefficients, floor);
  }

  /** Whether it is proved to stay below `ceiling`. With 0: whether the element is a valid one turned inside out. */
  staysBelow(ceiling = 0): boolean {
    return this.search.exceeds(this.negate(), -ceiling);
  }

  /** The least value found. The true minimum is at most 1e-4 of the Jacobian's size below it. */
  minimum(): number {
    return this.search.narrow(this.coefficients, RANGE_TOLERANCE * this.size()).upper;
  }

  maximum(): number {
    return -this.search.narrow(this.negate(), RANGE_TOLERANCE * this.size()).upper;
  }

  /** A bound on the Jacobian's absolute value. */
  size(): number {
    let size = 0;
    for (let i = 0; i < this.coefficients.length; i++) size = Math.max(size, Math.abs(this.coefficients[i]));
    return size;
  }

  private negate(): Float64Array {
    for (let i = 0; i < this.negated.length; i++) this.negated[i] = -this.coefficients[i];
    return this.negated;
  }

  private measureCorners(given: ArrayLike<number> | undefined): void {
    const { offsets, facing } = this;
    const { dim, shape } = this.type;
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      const k = (i + 2) % 3;
      facing[i] = dim === 1 ? offsets[3 + i] : offsets[3 + j] * offsets[6 + k] - offsets[3 + k] * offsets[6 + j];
      if (shape === "quadrilateral") facing[i] += offsets[6 + j] * offsets[9 + k] - offsets[6 + k] * offsets[9 + j];
    }
    const x = facing[0];
    const y = facing[1];
    const z = facing[2];
    if (dim === 3) this.straight = x * offsets[9] + y * offsets[10] + z * offsets[11];
    else if (given) this.straight = x * given[0] + y * given[1] + z * given[2];
    else this.straight = Math.sqrt(x * x + y * y + z * z);
    for (let i = 0; i < 3; i++) facing[i] = given ? given[i] : facing[i] / (this.straight || 1);
  }

  private crossTangents(): void {
    const { normals } = this;
    const { indexByKey } = this.normalBasis;
    const { keys: uKeys, vectors: u } = this.tangents[0];
    const { keys: vKeys, vectors: v } = this.tangents[1];
    for (let i = 0; i < normals.length; i++) normals[i] = 0;
    for (let a = 0; a < uKeys.length; a++) {
      const x = u[3 * a];
      const y = u[3 * a + 1];
      const z = u[3 * a + 2];
      for (let b = 0; b < vKeys.length; b++) {
        const to = 3 * indexByKey[uKeys[a] + vKeys[b]];
        normals[to] += y * v[3 * b + 2] - z * v[3 * b + 1];
        normals[to + 1] += z * v[3 * b] - x * v[3 * b + 2];
        normals[to + 2] += x * v[3 * b + 1] - y * v[3 * b];
      }
    }
  }

  private dotWithThirdTangent(): void {
    const { coefficients, normals } = this;
    const { indexByKey } = this.basis;
    const normalKeys = this.normalBasis.keys;
    const { keys, vectors } = this.tangents[2];
    for (let i = 0; i < coefficients.length; i++) coefficients[i] = 0;
    for (let a = 0; a < keys.length; a++) {
      const x = vectors[3 * a];
      const y = vectors[3 * a + 1];
      const z = vectors[3 * a + 2];
      for (let b = 0; b < normalKeys.length; b++)
        coefficients[indexByKey[keys[a] + normalKeys[b]]] +=
          x * normals[3 * b] + y * normals[3 * b + 1] + z * normals[3 * b + 2];
    }
  }

  private dotWithFacing(): void {
    const { coefficients, normals, facing } = this;
    for (let i = 0; i < coefficients.length; i++)
      coefficients[i] = facing[0] * normals[3 * i] + facing[1] * normals[3 * i + 1] + facing[2] * normals[3 * i + 2];
  }
}

const jacobians: Jacobian[] = [];

/** One for each type, shared: read what you need of it before the next `expand`. */
export function jacobianOf(type: ElementType): Jacobian {
  return (jacobians[type.id] ??= new Jacobian(type));
}
