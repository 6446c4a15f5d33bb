import { hostOf } from "../mesh/classify/sides.js";
import { cornerOf } from "../mesh/classify/sideTable.js";
import type { Complex, Shape } from "../mesh/complex.js";
import { SHAPES } from "../mesh/elementTypes.js";
import { referenceSimplex } from "../mesh/reference.js";
import { SimplexMap } from "../mesh/simplexMap.js";
import { facetDirection, type SimplexMesh } from "../mesh/simplexMesh.js";
import { simplicesAtPoints } from "../mesh/topology.js";
import { cross, load, normalize, vector, type Vector } from "../numeric/vector.js";
import { UPWARDS } from "../quality/validity.js";
import { blendInside } from "./blend.js";
import type { Freedom } from "./freedom.js";
import { Twins } from "./twins.js";

const NO_PATCH = -1;

/** A complex, straight at first, whose nodes move in place: which patch holds each, and how it may move there. */
export class CurvedComplex implements Freedom {
  readonly cells: SimplexMesh;
  /** The points before any has moved. */
  readonly straight: Float64Array;
  readonly twins: Twins;
  /** 1 for the nodes that could move but for their periodic images. */
  readonly slides: Uint8Array;
  readonly movable: Uint8Array;
  readonly normals: Float64Array;
  /** 1 for the nodes of frozen simplices. */
  readonly frozen: Uint8Array;
  /** The lowest patch that each node is on, unless that fills its space. */
  private readonly patchOf: Int32Array;
  /** 1 for the nodes that were put anywhere but on the straight mesh. */
  private readonly bent: Uint8Array;
  private readonly point = vector();
  private readonly direction = vector();
  private readonly hints: Int32Array;
  private hint = -1;

  constructor(
    readonly complex: Complex,
    private readonly shape: Shape,
  ) {
    const { dim, planar, points, simplices, patches } = complex;
    const total = points.length / 3;
    this.cells = simplices[dim];
    this.straight = points.slice();
    this.twins = new Twins(complex, this.straight);
    this.movable = new Uint8Array(total).fill(1);
    this.normals = new Float64Array(3 * total);
    this.frozen = new Uint8Array(total);
    this.bent = new Uint8Array(total);
    this.patchOf = new Int32Array(total).fill(NO_PATCH);
    this.hints = new Int32Array(total).fill(-1);
    for (let d = dim; d >= 0; d--) {
      const { count, width, nodes, labels } = simplices[d];
      const fillsSpace = d === 3 || (d === 2 && planar);
      for (let s = 0; s < count; s++) {
        const { frozen } = patches[labels[s]];
        if (fillsSpace && !frozen) continue;
        const slides = d === (planar ? 1 : 2) && (d === 2 || shape.isFlat(labels[s]));
        if (slides) normalOf(simplices[d], s, this.direction);
        for (let k = s * width; k < (s + 1) * width; k++) {
          if (!fillsSpace) this.patchOf[nodes[k]] = labels[s];
          if (frozen) this.frozen[nodes[k]] = 1;
          if (frozen || !slides) this.movable[nodes[k]] = 0;
          else this.normals.set(this.direction, 3 * nodes[k]);
        }
      }
    }
    this.slides = this.movable.slice();
    for (const node of this.twins.nodes) this.movable[node] = 0;
  }

  /** The complex as it now lies. A corner that has moved is no longer a node of the input. */
  result(): Complex {
    const { points, origins } = this.complex;
    for (let k = 0; k < points.length; k++) {
      if (points[k] !== this.straight[k] && !this.frozen[Math.floor(k / 3)]) origins[Math.floor(k / 3)] = -1;
    }
    return this.complex;
  }

  isFrozen(cell: number): boolean {
    return this.complex.patches[this.cells.labels[cell]].frozen;
  }

  /** Gives the frozen simplices the shape that they have in `input`; at the same order, its very nodes. */
  restoreFrozen(input: Complex): void {
    const { points, origins, simplices, patches } = this.complex;
    const cells = input.simplices[input.dim];
    if (cells.order === 1 || !this.frozen.includes(1)) return;
    const around = simplicesAtPoints(cells);
    const map = new SimplexMap(cells);
    const pointOf = new Int32Array(input.origins.reduce((most, origin) => Math.max(most, origin), 0) + 1).fill(-1);
    input.origins.forEach((origin, point) => origin >= 0 && (pointOf[origin] = point));
    const weights = new Float64Array(4);
    for (const { dim, order, count, width, nodes, labels } of simplices.slice(1)) {
      const { barycentric } = referenceSimplex(dim, order);
      const picksByCorners = new Map<string, Int32Array>();
      for (let s = 0; s < count; s++) {
        if (!patches[labels[s]].frozen) continue;
        const corners = Array.from(
          nodes.subarray(s * width, s * width + dim + 1),
          (node) => pointOf[origins[node]] ?? -1,
        );
        const host = corners.includes(-1) ? -1 : hostOf(cells, around, corners, 0, dim);
        if (host < 0) throw new RangeError("a frozen simplex is not one of the input's");
        const local = corners.map((corner) => cornerOf(cells.nodes, host * cells.width, cells.dim, corner));
        const picks = picksByCorners.get(local.join()) ?? referenceSimplex(cells.dim, cells.order).sideNodes(local);
        picksByCorners.set(local.join(), picks);
        for (let i = dim + 1; i < width; i++) {
          const node = nodes[s * width + i];
          this.bent[node] = 1;
          if (order === cells.order) {
            const old = cells.nodes[host * cells.width + picks[i]];
            origins[node] = input.origins[old];
            load(input.points, old, this.point);
          } else {
            weights.fill(0);
            local.forEach((corner, j) => (weights[corner] = barycentric[i * (dim + 1) + j]));
            map.place(host, weights, 0, this.point);
          }
          points.set(this.point, 3 * node);
        }
      }
    }
  }

  /** Puts the nodes of curves, then of surfaces, on the shape, and lets the insides of faces and cells follow. */
  followShape(): void {
    const { dim, planar, points, simplices } = this.complex;
    const { order, count, width, nodes } = simplices[dim];
    const { frozen, bent } = this;
    const placed = frozen.slice();
    const isPlaced = (node: number): boolean => placed[node] === 1;
    const follow = (d: number, all: Int32Array, at: number, picks: Int32Array): void => {
      if (order <= d || !picks.some((pick) => bent[all[at + pick]])) return;
      blendInside(points, d, order, all, at, picks, isPlaced);
    };
    for (const own of simplices.slice(1, planar ? 2 : 3)) {
      const whole = new Int32Array(own.width).map((_, i) => i);
      const edgeNodes = own.dim === 1 ? own.width : 3 * order;
      for (let s = 0; s < own.count; s++) {
        for (let i = own.dim + 1; i < own.width; i++) {
          if (i === edgeNodes) follow(2, own.nodes, s * own.width, whole);
          const node = own.nodes[s * own.width + i];
          if (placed[node]) continue;
          placed[node] = 1;
          if (this.shape.isFlat(own.labels[s])) continue;
          normalize(facetDirection(own, s, this.direction));
          this.project(node, this.direction);
          bent[node] = 1;
        }
      }
    }
    for (const node of this.twins.nodes) if (!frozen[node]) this.twins.share(node);
    const reference = referenceSimplex(dim, order);
    const faces = dim === 3 ? SHAPES.tetrahedron.faces.map((face) => reference.sideNodes(face)) : [];
    const whole = new Int32Array(width).map((_, i) => i);
    for (let cell = 0; cell < count && order > 2; cell++) {
      for (const face of faces) follow(2, nodes, cell * width, face);
      follow(dim, nodes, cell * width, whole);
    }
  }

  /** Brings a node that slid along its tangent plane back to its surface. */
  settle(node: number): void {
    if (this.isOnCurvedPatch(node)) this.project(node, load(this.normals, node, this.direction));
  }

  isCurved(patch: number): boolean {
    return this.complex.patches[patch].dim > 0 && !this.shape.isFlat(patch);
  }

  isOnCurvedPatch(node: number): boolean {
    return this.patchOf[node] !== NO_PATCH && this.isCurved(this.patchOf[node]);
  }

  private project(node: number, direction: Vector): void {
    const { points } = this.complex;
    const hint = this.hints[node] < 0 ? this.hint : this.hints[node];
    this.hint = this.hints[node] = this.shape.project(
      this.patchOf[node],
      load(points, node, this.point),
      direction,
      hint,
    );
    points.set(this.point, 3 * node);
    if (this.movable[node]) this.normals.set(direction, 3 * node);
  }
}

/** The unit normal of a straight triangle, or of a line in the plane. */
function normalOf(sides: SimplexMesh, side: number, out: Vector): Vector {
  facetDirection(sides, side, out);
  normalize(sides.dim === 1 ? cross(out, UPWARDS, out) : out);
  return out;
}
