import type { Vector } from "../../numeric/vector.js";
import { byTag, controlsOf, forward, survivorOf, type Entity, type Use } from "./entities.js";
import type { Model } from "./model.js";

/**
 * Merges entities that coincide, keeping the lowest tag, as Gmsh's built-in kernel does after every transform. Only
 * what changed since the last time is looked at, so a script with thousands of transforms stays quick.
 */
export class Coherence {
  /** Geometry.Tolerance. */
  tolerance = 1e-8;
  /** Points by the slab of space that they were in when filed. The slabs lie askew, to tell points of a grid apart. */
  private slabs = new Map<number, Entity[]>();
  private slabWidth = 0;

  constructor(private readonly model: Model) {}

  coincide(a: Vector, b: Vector): boolean {
    const reach = this.tolerance * this.model.extent;
    return Math.abs(a[0] - b[0]) <= reach && Math.abs(a[1] - b[1]) <= reach && Math.abs(a[2] - b[2]) <= reach;
  }

  mergeDuplicates(): void {
    const { model } = this;
    this.fitSlabs();
    for (const dim of [0, 1, 2]) {
      let merged = false;
      for (const entity of [...model.touched].filter((entity) => entity.dim === dim && !entity.occ).sort(byTag)) {
        while (model.holds(entity)) {
          const twin = dim === 0 ? this.twinOfPoint(entity) : this.twinByParts(entity);
          if (!twin) break;
          if (twin.entity.tag < entity.tag) this.merge(entity, twin);
          else this.merge(twin.entity, { entity, sign: twin.sign });
          merged = true;
        }
      }
      if (merged && model.sharedCounter) model.rewind(dim);
    }
    model.touched.clear();
  }

  private fitSlabs(): void {
    const needed = 2 * this.tolerance * this.model.extent;
    if (needed <= this.slabWidth && this.slabWidth <= 1024 * needed) return;
    this.slabWidth = 16 * needed;
    this.slabs = new Map();
    for (const point of this.model.all(0)) this.model.touched.add(point);
  }

  private twinOfPoint(point: Entity): Use | undefined {
    const [x, y, z] = point.position;
    const slab = Math.floor((0.5772 * x + 0.3183 * y + 0.7071 * z) / this.slabWidth);
    for (let key = slab - 1, left = 3; left > 0; key++, left--) {
      for (const other of this.slabs.get(key) ?? []) {
        this.model.spend(1);
        if (other !== point && this.model.holds(other) && this.coincide(other.position, point.position))
          return forward(other);
      }
    }
    this.model.spend(12);
    this.slabs.set(slab, [...(this.slabs.get(slab) ?? []).filter((other) => other !== point), point]);
    return undefined;
  }

  private twinByParts(entity: Entity): Use | undefined {
    const partsOf = (use: Use): Entity[] =>
      entity.dim === 1 ? controlsOf(use) : use.entity.parts.map((part) => part.entity).sort(byTag);
    const [first, second = first] = entity.parts;
    for (const other of first.entity.users) {
      this.model.spend(1);
      if (other === entity || other.parts.length !== entity.parts.length || !second.entity.users.has(other)) continue;
      if (entity.dim === 1 && other.kind !== entity.kind) continue;
      this.model.spend(other.parts.length);
      const own = partsOf(forward(entity));
      const sign = [1, -1].find((sign) => partsOf({ entity: other, sign }).every((part, i) => part === own[i]));
      if (sign) return { entity: other, sign };
    }
    return undefined;
  }

  private merge(entity: Entity, survivor: Use): void {
    entity.mergedInto = survivor;
    for (const user of [...entity.users]) {
      this.model.spend(1 + user.parts.length / 16);
      user.parts = user.parts.map((part) => (part.entity === entity ? survivorOf(part) : part));
      survivor.entity.users.add(user);
      this.model.touched.add(user);
    }
    this.model.remove(entity);
  }
}
