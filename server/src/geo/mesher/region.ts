import { FLAT_SHAPE, type Complex } from "../../mesh/complex.js";
import { Locator } from "../../mesh/locator.js";
import { boundingBox } from "../../mesh/mesh.js";
import { linearSimplices } from "../../mesh/simplexMesh.js";
import { setIsotropic, TENSOR } from "../../numeric/tensor.js";
import { vector } from "../../numeric/vector.js";
import { remesh } from "../../remesh/remesh.js";
import { triangulate, type Outline } from "../../remesh/triangulate.js";
import type { Progress } from "../../support/progress.js";
import type { Entity } from "../model/entities.js";
import { edgesOf, type Nodes } from "./nodes.js";
import { Plane } from "./plane.js";
import { refuse } from "./refusal.js";
import type { Sizes } from "./sizes.js";

/** A seed keeps this many sizes away from the outline. */
const CLEARANCE = 0.55;
const ROW_HEIGHT = Math.sqrt(3) / 2;
const MOST_LEVELS = 50;

/** A plane surface with its outline cut into edges, which it fills with triangles of the wanted sizes. */
export class Region {
  /** The triangles on the outline's points alone. There are none if its edges cross. */
  readonly start: Int32Array | undefined;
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
    const others = [...surface.parts.map((part) => part.entity), ...(surface.embedded ?? [])].filter(
      (entity) => !walls.has(entity),
    );
    const constraints = { walls: edges(walls), embedded: edges(new Set(others)) };
    this.nodeOf = [...local.keys()];
    this.outline = {
      ...constraints,
      points: this.plane.flatten(this.nodeOf.flatMap((node) => [...nodes.position(node)])),
    };
    this.start = triangulate(this.outline);
  }

  /** Gives triangles on the mesh's nodes, which turn as the surface does. */
  fill(mostNodes: number, progress: Progress): Int32Array {
    const { outline, plane } = this;
    const seeds = this.sow(mostNodes);
    const points = Float64Array.from(seeds.points);
    const triangles =
      triangulate({ ...outline, points }) ??
      refuse(
        this.surface.origin,
        "too-fine",
        `the sizes in ${this.surface.label} differ by more than can be computed with`,
      );
    const metric = new Float64Array(TENSOR * seeds.sizes.length);
    seeds.sizes.forEach((size, point) => setIsotropic(metric, TENSOR * point, size ** -2));
    const { complex } = remesh(this.complexOf(points, triangles), FLAT_SHAPE, metric, {}, progress);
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

  /**
   * The outline's points and then seeds, with the size at each. Seeds are the centres of rhombi that are quartered
   * until they are as small as the size, so that where it is constant they make equilateral triangles.
   */
  private sow(mostNodes: number): { points: number[]; sizes: number[] } {
    const { outline } = this;
    const spreads = this.sizes.extendsFromBoundary(this.surface);
    const given = this.outlineSizes();
    const points = [...outline.points];
    const sizes = given.map((size, i) =>
      Math.min(spreads ? size : Infinity, this.sizeAt(points[3 * i], points[3 * i + 1])),
    );
    const region = new Locator(linearSimplices(2, this.start!, outline.points));
    const obstacles = [
      linearSimplices(1, this.edges(), outline.points),
      linearSimplices(0, Int32Array.from(given.keys()), outline.points),
    ].map((mesh) => new Locator(mesh));
    let host = -1;

    /** `clear` is no more than the distance from the centre to the outline. */
    const visit = (x: number, y: number, side: number, clear: number, level: number): void => {
      host = region.locate(x, y, 0, host);
      const outside = region.distance;
      if (outside > ROW_HEIGHT * side) return;
      let spread = 0;
      let [nearX, nearY] = [0, 0];
      for (let i = 0; i < 3; i++) {
        const point = this.start![3 * host + i];
        spread += region.weights[i] * given[point];
        nearX += region.weights[i] * points[3 * point];
        nearY += region.weights[i] * points[3 * point + 1];
      }
      const size = Math.min(spreads ? spread : Infinity, this.sizeAt(nearX, nearY));
      if (clear < CLEARANCE * size) {
        for (const obstacle of obstacles) obstacle.locate(x, y, 0, -1);
        clear = Math.min(obstacles[0].distance, obstacles[1].distance);
      }
      if (side > Math.SQRT2 * size && level < MOST_LEVELS) {
        for (let child = 0; child < 4; child++) {
          const [along, up] = [((child & 1) - 0.5) * (side / 2), ((child >> 1) - 0.5) * (side / 2)];
          visit(x + along + up / 2, y + ROW_HEIGHT * up, side / 2, clear - (ROW_HEIGHT * side) / 2, level + 1);
        }
      } else if (outside === 0 && clear >= CLEARANCE * size) {
        points.push(x, y, 0);
        if (sizes.push(size) > mostNodes)
          refuse(
            this.sizes.causeOn(this.surface),
            "too-fine",
            `these sizes would make more than ${2 * mostNodes} triangles`,
          );
      }
    };

    const { low, high, diagonal } = boundingBox(outline.points);
    const usual = sizes.toSorted((a, b) => a - b)[sizes.length >> 1];
    const side = usual * 2 ** Math.ceil(Math.log2((1.5 * diagonal) / usual));
    visit((low[0] + high[0]) / 2, (low[1] + high[1]) / 2, side, 0, 0);
    return { points, sizes };
  }
}
