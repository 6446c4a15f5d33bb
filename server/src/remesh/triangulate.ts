import Constrainautor from "@kninnug/constrainautor";
import Delaunator from "delaunator";
import { boundingBox } from "../mesh/mesh.js";
import { IntList } from "../support/arrays.js";

/** What a region of the plane z = 0 must hold. Edges are pairs of point indices. */
export interface Outline {
  points: Float64Array;
  /** Crossing one of these leads into the region or out of it. Their direction does not matter. */
  walls: Int32Array;
  /** Edges that must be there, and have the region on both sides. */
  embedded: Int32Array;
}

const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

/**
 * The anticlockwise triangles of the constrained Delaunay triangulation. There is none if edges cross or repeat, a
 * point lies on an edge or on another point, or a point is left outside.
 */
export function triangulate({ points, walls, embedded }: Outline): Int32Array | undefined {
  const count = points.length / 3;
  const delaunay = new Delaunator(framed(points));
  const key = (a: number, b: number): number => Math.min(a, b) * count + Math.max(a, b);
  const wallKeys = new Set<number>();
  let constraints: Constrainautor;
  try {
    constraints = new Constrainautor(delaunay);
    for (let i = 0; i < embedded.length; i += 2) constraints.constrainOne(embedded[i], embedded[i + 1]);
    for (let i = 0; i < walls.length; i += 2) {
      constraints.constrainOne(walls[i], walls[i + 1]);
      wallKeys.add(key(walls[i], walls[i + 1]));
    }
  } catch {
    return undefined;
  }
  if (2 * wallKeys.size < walls.length) return undefined;

  const { triangles, halfedges } = delaunay;
  const inside = insideByParity(
    halfedges,
    (edge) => constraints.isConstrained(edge) && wallKeys.has(key(triangles[edge], triangles[nextEdge(edge)])),
  );
  const kept = new IntList(triangles.length);
  const used = new Uint8Array(count + 4);
  for (let at = 0; at < triangles.length; at += 3) {
    // Delaunator turns clockwise.
    for (let i = 2; inside[at / 3] > 0 && i >= 0; i--) {
      kept.push(triangles[at + i]);
      used[triangles[at + i]] = 1;
    }
  }
  return used.every((flag, point) => flag === Number(point < count)) ? kept.toArray() : undefined;
}

/** x and y, in a frame of four more points, which keeps straight runs of points off the hull. */
function framed(points: Float64Array): Float64Array {
  const count = points.length / 3;
  const { low, high, diagonal } = boundingBox(points);
  const plane = new Float64Array(2 * count + 8);
  for (let point = 0; point < count; point++) {
    plane[2 * point] = points[3 * point];
    plane[2 * point + 1] = points[3 * point + 1];
  }
  const [left, bottom, right, top] = [low[0] - diagonal, low[1] - diagonal, high[0] + diagonal, high[1] + diagonal];
  plane.set([left, bottom, right, bottom, right, top, left, top], 2 * count);
  return plane;
}

/** 1 for a triangle that an odd number of walls part from the hull, else -1. */
function insideByParity(halfedges: Int32Array, isWall: (edge: number) => boolean): Int8Array {
  const sides = new Int8Array(halfedges.length / 3);
  const pending = new IntList();
  pending.push(Math.floor(halfedges.indexOf(-1) / 3));
  sides[pending.items[0]] = -1;
  while (pending.length) {
    const triangle = pending.items[--pending.length];
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const other = Math.floor(halfedges[edge] / 3);
      if (other < 0 || sides[other]) continue;
      sides[other] = isWall(edge) ? -sides[triangle] : sides[triangle];
      pending.push(other);
    }
  }
  return sides;
}
