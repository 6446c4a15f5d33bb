import type { Vector } from "../../numeric/vector.js";
import type { Span } from "../syntax/source.js";
import { byTag, CURVE_LOOP, Entity, SURFACE_LOOP, type Use } from "./entities.js";
import { distance, vectorOf } from "./space.js";

const DIMS = [SURFACE_LOOP, CURVE_LOOP, 0, 1, 2, 3];

/** The entities of a script, and the counters from which Gmsh numbers new ones. */
export class Model {
  /** Counts the operations that we could not follow. Each may have moved, removed or renumbered anything before it. */
  epoch = 0;
  /** Whether new entities belong to the OpenCASCADE kernel. */
  occ = false;
  /** Geometry.OldNewReg: all but points are numbered from one counter. */
  sharedCounter = true;
  highestGroup = 0;
  /** Entities made or moved since duplicates were last merged. */
  readonly touched = new Set<Entity>();
  private readonly tables = DIMS.map(() => new Map<number, Entity>());
  private readonly highest = DIMS.map(() => 0);
  private readonly low = vectorOf([Infinity, Infinity, Infinity]);
  private readonly high = vectorOf([-Infinity, -Infinity, -Infinity]);

  /** `spend` is told of work done, and may throw to end it. */
  constructor(readonly spend: (steps: number) => void) {}

  find(dim: number, tag: number): Entity | undefined {
    return this.tables[dim + 2].get(tag);
  }

  holds(entity: Entity): boolean {
    return this.find(entity.dim, entity.tag) === entity;
  }

  all(dim: number): Entity[] {
    return [...this.tables[dim + 2].values()].sort(byTag);
  }

  create(dim: number, tag: number, kind: string, origin: Span, parts: Use[] = []): Entity {
    this.spend(32 + 2 * parts.length);
    const entity = new Entity(dim, tag, kind, origin).setParts(parts);
    entity.epoch = this.epoch;
    entity.occ = this.occ;
    this.retag(entity, tag);
    this.touched.add(entity);
    return entity;
  }

  createPoint(position: Vector, origin: Span, tag = this.newTag(0)): Entity {
    return Object.assign(this.create(0, tag, "Point", origin), { position });
  }

  retag(entity: Entity, tag: number): void {
    if (this.holds(entity)) this.tables[entity.dim + 2].delete(entity.tag);
    entity.tag = tag;
    this.tables[entity.dim + 2].set(tag, entity);
    this.reserve(entity.dim, tag);
  }

  remove(entity: Entity): void {
    this.tables[entity.dim + 2].delete(entity.tag);
    this.touched.delete(entity);
    for (const part of entity.parts) part.entity.users.delete(entity);
  }

  highestTag(dim: number): number {
    return this.highest[dim + 2];
  }

  setHighestTag(dim: number, tag: number): void {
    this.highest[dim + 2] = tag;
  }

  reserve(dim: number, tag: number): void {
    this.setHighestTag(dim, Math.max(this.highestTag(dim), tag));
  }

  /** Winds the counter back to the highest tag in use. */
  rewind(dim: number): void {
    const table = this.tables[dim + 2];
    let tag = this.highestTag(dim);
    const lowest = Math.max(0, tag - table.size);
    while (tag > lowest && !table.has(tag)) tag--;
    this.spend(this.highestTag(dim) - tag + 1);
    this.setHighestTag(dim, table.has(tag) ? tag : [...table.keys()].reduce((a, b) => Math.max(a, b), 0));
  }

  /** newp, newl and their kin. */
  newTag(dim: number): number {
    return dim !== 0 && this.sharedCounter ? this.newRegion() : this.highestTag(dim) + 1;
  }

  newRegion(): number {
    return DIMS.reduce((tag, dim) => (dim ? Math.max(tag, this.highestTag(dim)) : tag), this.highestGroup) + 1;
  }

  /** Gmsh's tolerance is relative to the box round the points that Point statements have made so far. */
  extend(position: Vector): void {
    for (let axis = 0; axis < 3; axis++) {
      this.low[axis] = Math.min(this.low[axis], position[axis]);
      this.high[axis] = Math.max(this.high[axis], position[axis]);
    }
  }

  get extent(): number {
    return (this.low[0] < Infinity && distance(this.low, this.high)) || 1;
  }
}
