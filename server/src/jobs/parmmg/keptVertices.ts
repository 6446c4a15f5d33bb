import type { Complex } from "../../mesh/complex.js";
import { Locator } from "../../mesh/locator.js";
import { boundingBox } from "../../mesh/mesh.js";
import { linearSimplices } from "../../mesh/simplexMesh.js";
import { load, vector } from "../../numeric/vector.js";
import { IntList } from "../../support/arrays.js";
import { ProgramError } from "../../support/errors.js";
import { FREE } from "./shares.js";

/** Mmg scales a mesh to the unit box and back, which moves even required vertices by rounding. */
const SAME_PLACE = 1e-11;

export function lost(what: string): never {
  throw new ProgramError(`ParMmg did not keep ${what}; --engine builtin does`);
}

/** Finds the new vertex that an input's point still is, and gives it back its exact place. */
export class KeptVertices {
  /** The input's points that ParMmg never saw. They are numbered after its own. */
  readonly added = new IntList();
  private readonly vertices: Int32Array;
  private readonly wasHanded: Uint8Array;
  private readonly locator: Locator;
  private readonly tolerance: number;

  constructor(
    private readonly input: Complex,
    cellFates: Uint8Array,
    private readonly points: Float64Array,
  ) {
    const { width, nodes } = input.simplices[3];
    this.vertices = new Int32Array(input.origins.length).fill(-1);
    this.wasHanded = new Uint8Array(input.origins.length);
    cellFates.forEach((fate, cell) => {
      if (fate === FREE) for (let i = 0; i < 4; i++) this.wasHanded[nodes[cell * width + i]] = 1;
    });
    const all = new Int32Array(points.length / 3).map((_, vertex) => vertex);
    this.locator = new Locator(linearSimplices(0, all, points));
    const { low, high, diagonal } = boundingBox(points);
    this.tolerance = SAME_PLACE * Math.max(diagonal, ...[...low, ...high].map(Math.abs));
  }

  of(point: number): number {
    const { vertices, locator, points, added } = this;
    if (vertices[point] >= 0) return vertices[point];
    if (!this.wasHanded[point]) {
      added.push(point);
      return (vertices[point] = points.length / 3 + added.length - 1);
    }
    const place = load(this.input.points, point, vector());
    vertices[point] = locator.locate(place[0], place[1], place[2], -1);
    if (!(locator.distance <= this.tolerance)) lost(`the required vertex at ${place.join(", ")}`);
    points.set(place, 3 * vertices[point]);
    return vertices[point];
  }

  origins(): Int32Array {
    const origins = new Int32Array(this.points.length / 3 + this.added.length).fill(-1);
    this.vertices.forEach((vertex, point) => vertex >= 0 && (origins[vertex] = this.input.origins[point]));
    return origins;
  }
}
