import type { Vector } from "../../numeric/vector.js";
import type { Span } from "../syntax/source.js";
import { arcThrough, BSpline, catmullRom, clampedSpline, periodicSpline, type Path } from "./paths.js";
import { Z_AXIS, type Motion } from "./space.js";

/** Loops have tags of their own, and count here as dimensions below zero. */
export const CURVE_LOOP = -1;
export const SURFACE_LOOP = -2;

export function nameOfDim(dim: number): string {
  return ["Surface Loop", "Curve Loop", "Point", "Curve", "Surface", "Volume"][dim + 2];
}

/** An entity, along its own direction (1) or against it (-1). */
export interface Use {
  entity: Entity;
  sign: number;
}

/** How a curve is to be cut into edges, if not by the sizes. */
export type Division = { origin: Span } & (
  | { kind: "Progression" | "Bump" | "Beta"; nodes: number; coefficient: number; sign: number }
  | { kind: "layers"; counts: number[]; heights: number[] }
  | { kind: "copy"; master: Use; periodic: boolean; motion?: Motion }
);

/** A point, curve, surface, volume or loop of a script. */
export class Entity {
  /** The entities that have this one as a part. */
  readonly users = new Set<Entity>();
  /** A curve's two ends and then its control points; a surface's curves, loop by loop; a volume's surfaces. */
  parts: Use[] = [];
  /** What took its place when they were found to coincide. */
  mergedInto?: Use;
  /** When it was made, counted in operations that we could not follow. */
  epoch = 0;
  occ = false;

  /** Of a point. */
  position!: Vector;
  size?: { value: number; origin: Span };

  /** Of a loop: signed tags, which are only looked up when the loop is used. */
  members?: number[];
  used = false;

  /** Of a curve. OpenCASCADE's curves do not follow their control points. */
  fixedPath?: Path;
  normal?: Vector;
  knots?: number[];
  division?: Division;

  /** Of a surface. `corners` are point tags, and may be left to the mesher. */
  structure?: { corners: number[]; diagonals: string; origin: Span };
  embedded?: Entity[];
  sizeFromBoundary?: boolean;
  meshReversed = false;

  constructor(
    readonly dim: number,
    public tag: number,
    /** The keyword that makes such an entity, as Circle or Plane Surface. */
    readonly kind: string,
    /** The statement that made it. */
    readonly origin: Span,
  ) {}

  get label(): string {
    return `${nameOfDim(this.dim)} ${this.tag}`;
  }

  setParts(parts: Use[]): this {
    for (const { entity } of this.parts) entity.users.delete(this);
    for (const { entity } of parts) entity.users.add(this);
    this.parts = parts;
    return this;
  }
}

export const forward = (entity: Entity): Use => ({ entity, sign: 1 });
export const reversed = ({ entity, sign }: Use): Use => ({ entity, sign: -sign });
export const signedTag = ({ entity, sign }: Use): number => sign * entity.tag;
export const byTag = (a: Entity, b: Entity): number => a.tag - b.tag;

export const startOf = ({ entity, sign }: Use): Entity => entity.parts[sign > 0 ? 0 : 1].entity;
export const endOf = (curve: Use): Entity => startOf(reversed(curve));

export function survivorOf(use: Use): Use {
  let { entity, sign } = use;
  for (; entity.mergedInto; entity = entity.mergedInto.entity) sign *= entity.mergedInto.sign;
  return { entity, sign };
}

export function curveParts(controls: Entity[]): Use[] {
  return [controls[0], controls[controls.length - 1], ...controls].map(forward);
}

/** The control points as they would be listed for a curve that runs this way. */
export function controlsOf({ entity, sign }: Use): Entity[] {
  const controls = entity.parts.slice(2).map((part) => part.entity);
  if (sign > 0) return controls;
  return entity.kind === "Ellipse" && controls.length === 4 ? [3, 1, 2, 0].map((i) => controls[i]) : controls.reverse();
}

/** The entities of one dimension that bound these, at any depth. A curve is bounded by its ends alone. */
export function boundingEntities(entities: Iterable<Entity>, dim: number, found = new Set<Entity>()): Set<Entity> {
  for (const entity of entities) {
    if (entity.dim === dim) found.add(entity);
    else if (entity.dim > dim)
      boundingEntities(
        boundaryOf(entity).map((part) => part.entity),
        dim,
        found,
      );
  }
  return found;
}

export function boundaryOf(entity: Entity): Use[] {
  return entity.dim === 1 ? entity.parts.slice(0, 2) : entity.parts;
}

/** The curves round a surface, and the curves and points that are embedded in it. */
export function constraintsOf({ parts, embedded = [] }: Entity): Entity[] {
  return [...parts.map((part) => part.entity), ...embedded];
}

/** The entities with all their parts, and the parts of those. */
export function withParts(entities: Iterable<Entity>): Set<Entity> {
  const found = new Set(entities);
  for (const entity of found) for (const part of entity.parts) found.add(part.entity);
  return found;
}

/** An arc that its points do not determine has been reported where it was defined, and is taken as its chord. */
export function pathOf(curve: Entity): Path {
  if (curve.fixedPath) return curve.fixedPath;
  const controls = controlsOf(forward(curve));
  const points = controls.map((point) => point.position);
  const closed = controls[0] === controls.at(-1) && controls.length > 2;
  switch (curve.kind) {
    case "Circle":
    case "Ellipse":
      return arcOf(points, curve.normal) ?? clampedSpline([points[0], points[points.length - 1]], 1);
    case "Spline":
      return catmullRom(points, closed);
    case "BSpline":
      return closed ? periodicSpline(points) : clampedSpline(points, 3);
    case "Bezier":
      return clampedSpline(points, Infinity);
    case "Nurbs":
      return new BSpline(points, curve.knots!.length - points.length - 1, curve.knots!);
    default:
      return clampedSpline(points, 1);
  }
}

/** From the start, the centre, for an ellipse a point on its axis, and the end. */
export function arcOf(points: Vector[], normal = Z_AXIS): Path | undefined {
  return arcThrough(
    [points[0], points[points.length - 1]],
    points[1],
    normal,
    points.length > 3 ? points[2] : undefined,
  );
}
