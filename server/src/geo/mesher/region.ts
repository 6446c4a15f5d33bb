import { FLAT_SHAPE, type Complex } from "../../mesh/complex.js";
import { linearSimplices } from "../../mesh/simplexMesh.js";
import { grade } from "../../metric/gradation.js";
import { setIsotropic, TENSOR } from "../../numeric/tensor.js";
import { vector } from "../../numeric/vector.js";
import { remesh } from "../../remesh/remesh.js";
import { triangulate, type Outline } from "../../remesh/triangulate.js";
import type { Progress } from "../../support/progress.js";
import { count } from "../../support/words.js";
import { constraintsOf, type Entity } from "../model/entities.js";
import { edgesOf, type Nodes } from "./nodes.js";
import { Plane } from "./plane.js";
import { refuse } from "./refusal.js";
import { sow, type SizeMap } from "./seeds.js";
import type { Sizes } from "./sizes.js";

const MOST_SIZES_TO_AN_EDGE = 100;
/** Loose enough to leave a script's own gradation alone, but a jump in size gets a few layers. */
const GRADATION = 2;

/** A plane surface with its outline cut into edges, which it fills with triangles of the wanted sizes. */
export class Region {
  /** The triangles on the outline's points alone. There are none if its edges cross. */
  readonly coarse: Int32Array | undefined;
  private readonly plane: Plane;
  private readonly outline: Outline;
  /** The mesh's node for each point of the outline. */
  private readonly nodeOf: number[];
  private readonly position = vector();

  constructor(
    private readonly surface: Entity,
    private readonly nodes: Nodes,
    private readonly sizes: Sizes,
  ) {
    this.plane = new Plane(surface);
    const local = new Map<number, number>();
    const localOf = (node: number): number => local.get(node) ?? (local.set(node, local.size), local.size - 1);
    const edges = (entities: Iterable<Entity>): Int32Array =>
      Int32Array.from([...entities].flatMap((entity) => edgesOf(nodes.on(entity).map(localOf))));
    // A curve that a loop runs along twice is a slit, with the surface on both sides.
    const walls = new Set<Entity>();
    for (const { entity } of surface.parts) if (!walls.delete(entity)) walls.add(entity);
    const others = constraintsOf(surface).filter((entity) => !walls.has(entity));
    const constraints = { walls: edges(walls), embedded: edges(new Set(others)) };
    this.nodeOf = [...local.keys()];
    this.outline = {
      ...constraints,
      points: this.plane.flatten(this.nodeOf.flatMap((node) => [...nodes.position(node)])),
    };
    this.coarse = triangulate(this.outline);
  }

  /** Gives triangles on the mesh's nodes, which turn as the surface does. */
  fill(mostNodes: number, progress: Progress): Int32Array {
    const { outline, plane } = this;
    const { points, sizes } = this.seeds(mostNodes);
    const triangles =
      triangulate({ ...outline, points }) ??
      refuse(
        this.surface.origin,
        "too-fine",
        `the sizes in ${this.surface.label} differ by more than can be computed with`,
      );
    const start = this.complexOf(points, triangles);
    const metric = grade(start.simplices[2], metricOf(points, triangles, sizes), GRADATION);
    const { complex } = remesh(start, FLAT_SHAPE, metric, {}, progress);
    const nodes = complex.origins.map((origin, point) =>
      origin >= 0
        ? origin
        : this.nodes.add(plane.lift(complex.points[3 * point], complex.points[3 * point + 1], this.position)),
    );
    const filled = complex.simplices[2].nodes.map((point) => nodes[point]);
    return plane.clockwise ? filled.reverse() : filled;
  }

  /** The outline is frozen, as the neighbouring surfaces share it. */
  private complexOf(points: Float64Array, triangles: Int32Array): Complex {
    const sides = [Int32Array.from(this.nodeOf.keys()), this.edges(), triangles];
    const origins = new Int32Array(points.length / 3).fill(-1);
    origins.set(this.nodeOf);
    return {
      dim: 2,
      planar: true,
      points,
      origins,
      simplices: sides.map((nodes, dim) => linearSimplices(dim, nodes, points, dim)),
      patches: sides.map((_, dim) => ({ dim, owners: [], frozen: dim < 2 })),
    };
  }

  private edges(): Int32Array {
    return Int32Array.from([...this.outline.walls, ...this.outline.embedded]);
  }

  /** The mean length of the edges at each point of the outline, which spreads inwards as in Gmsh. */
  private outlineSizes(): number[] {
    const { points } = this.outline;
    const edges = this.edges();
    const lengths = this.nodeOf.map((): number[] => []);
    for (let i = 0; i < edges.length; i += 2) {
      const [a, b] = [3 * edges[i], 3 * edges[i + 1]];
      const length = Math.hypot(points[a] - points[b], points[a + 1] - points[b + 1]);
      lengths[edges[i]].push(length);
      lengths[edges[i + 1]].push(length);
    }
    const usual = lengths.reduce((most, own) => Math.max(most, ...own), 0);
    const pointSizes = new Map(this.surface.embedded?.map((entity) => [this.nodes.on(entity)[0], entity.size?.value]));
    return lengths.map((own, point) => {
      if (own.length) return own.reduce((a, b) => a + b) / own.length;
      return this.sizeAt(points[3 * point], points[3 * point + 1], pointSizes.get(this.nodeOf[point]) ?? usual);
    });
  }

  private sizeAt(x: number, y: number, limit?: number): number {
    return this.sizes.at(this.plane.lift(x, y, this.position), this.surface, limit);
  }

  /** The outline's points and then seeds, with the size at each. */
  private seeds(mostNodes: number): { points: Float64Array; sizes: number[] } {
    const { outline, surface, plane, position } = this;
    const spread = this.sizes.extendsFromBoundary(surface) ? this.outlineSizes() : undefined;
    const points = [...outline.points];
    const sizes = this.nodeOf.map((_, i) =>
      Math.min(spread?.[i] ?? Infinity, this.sizeAt(points[3 * i], points[3 * i + 1])),
    );
    const map: SizeMap = { spread, at: (x, y) => this.sizeAt(x, y) };
    if (this.sizes.varies) map.probe = (x, y) => this.sizes.unchecked(plane.lift(x, y, position), surface);
    const median = sizes.toSorted((a, b) => a - b)[sizes.length >> 1];
    const [triangles, edges] = [
      linearSimplices(2, this.coarse!, outline.points),
      linearSimplices(1, this.edges(), outline.points),
    ];
    sow(triangles, edges, map, median, (x, y, size) => {
      points.push(x, y, 0);
      if (sizes.push(size) > mostNodes)
        refuse(
          this.sizes.causeOn(surface),
          "too-fine",
          `these sizes would make more than ${count(2 * mostNodes)} triangles`,
        );
    });
    return { points: Float64Array.from(points), sizes };
  }
}

/** A size far below an edge at its point is one that the outline leaves no room for, and would spread along that edge. */
function metricOf(points: Float64Array, triangles: Int32Array, sizes: number[]): Float64Array {
  for (let at = 0; at < triangles.length; at++) {
    const a = triangles[at];
    const b = triangles[at % 3 === 2 ? at - 2 : at + 1];
    const least =
      Math.sqrt((points[3 * a] - points[3 * b]) ** 2 + (points[3 * a + 1] - points[3 * b + 1]) ** 2) /
      MOST_SIZES_TO_AN_EDGE;
    if (sizes[a] < least) sizes[a] = least;
    if (sizes[b] < least) sizes[b] = least;
  }
  const metric = new Float64Array(TENSOR * sizes.length);
  sizes.forEach((size, point) => setIsotropic(metric, TENSOR * point, size ** -2));
  return metric;
}
