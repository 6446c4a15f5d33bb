// On periodic sides every change is made at all of its images or at none. The operators do not know: they get a cavity
// that prices and commits its images with itself, and a check of fidelity that speaks for them too.
import { mapVector } from "../../numeric/affine.js";
import { addScaled, between, dot, load, reject, scale, vector } from "../../numeric/vector.js";
import { Cavity } from "../cavity.js";
import { findSimplex, NONE, SEAM, type Fabric } from "../fabric.js";
import { Fidelity } from "../fidelity.js";
import { collapseKeepsTopology } from "../linkCondition.js";
import type { Objective } from "../objective.js";
import type { Tools, Workshop } from "../workshop.js";
import { Zone } from "../zone.js";
import { Orbit, type Image } from "./orbit.js";

/** The parts of the seam's workshop that differ on a periodic mesh. `openPlain` makes the workshop of an image. */
export function inLockstep(
  fabric: Fabric,
  tools: Tools,
  openPlain: () => Workshop,
): Pick<Workshop, "zone" | "cavity" | "fidelity"> {
  const zone = new LendingZone(fabric, SEAM, tools.marks);
  const orbit = new Orbit(fabric, (image) =>
    zone.hasRoom(fabric.dim, 0) ? (zone.shops[image] ??= openPlain()) : undefined,
  );
  return {
    zone,
    cavity: new LockstepCavity(zone, tools.objective, orbit),
    fidelity: new LockstepFidelity(fabric, tools, orbit),
  };
}

/** A zone whose room the images' workshops share. */
class LendingZone extends Zone {
  readonly shops: Workshop[] = [];

  override close(): void {
    super.close();
    for (const { zone } of this.shops) zone.close();
  }

  /** Whether there is room to change all these cavities. */
  hasRoomFor(cavities: Cavity[]): boolean {
    const needed = (dim: number): number => cavities.reduce((sum, { simplices }) => sum + simplices[dim].length, 0);
    return this.pools.every((_, dim) => dim === 0 || this.hasRoom(dim, needed(dim), cavities.length));
  }
}

const NO_STEP = vector();

class LockstepCavity extends Cavity {
  private blocked = false;
  private readonly offset = vector();
  private readonly place = vector();

  constructor(
    private readonly lender: LendingZone,
    objective: Objective,
    private readonly orbit: Orbit,
  ) {
    super(lender, objective);
  }

  override open(a: number, b = NONE, c = NONE): boolean {
    this.blocked = !super.open(a, b, c) || !this.orbit.open(this);
    for (const { shop } of this.orbit.images) {
      this.oldSum += shop.cavity.oldSum;
      this.oldWorst = Math.max(this.oldWorst, shop.cavity.oldWorst);
    }
    return !this.blocked;
  }

  override fill(apex: number, worstLimit: number, sumLimit: number): boolean {
    const { orbit } = this;
    const fresh = apex === this.lender.spare;
    this.newSum = Infinity;
    if (this.blocked || !super.fill(apex, worstLimit, sumLimit) || !(fresh || orbit.followApex(apex))) return false;
    for (const image of orbit.images) {
      const { cavity } = image.shop;
      if (fresh) this.placeSpare(image);
      if (!cavity.fill(image.apex, worstLimit, sumLimit - this.newSum)) return false;
      this.newSum += cavity.newSum;
      this.newWorst = Math.max(this.newWorst, cavity.newWorst);
    }
    return true;
  }

  override commit(apex: number): boolean {
    const { orbit, lender, coreSize } = this;
    if (
      coreSize > 1 &&
      orbit.images.length &&
      !lender.hasRoomFor([this, ...orbit.images.map(({ shop }) => shop.cavity)])
    )
      return false;
    if (!super.commit(apex)) return false;
    if (coreSize === 1) orbit.forget(this.core[0]);
    else if (apex === lender.spare) orbit.adopt(apex);
    for (const { shop, apex: twin } of orbit.images) {
      const [near] = shop.cavity.core;
      shop.cavity.commit(twin);
      if (apex === lender.spare) shop.zone.adoptSpare(near);
      if (coreSize > 1) continue;
      shop.zone.dropVertex(near);
      orbit.forget(near);
    }
    return true;
  }

  override commitMove(): void {
    super.commitMove();
    for (const { shop } of this.orbit.images) shop.cavity.commitMove();
  }

  override wake(operators: number): void {
    super.wake(operators);
    for (const { shop } of this.orbit.images) shop.cavity.wake(operators);
  }

  /** By its offset from the core, held to a flat side: the sides of a file with few digits are not quite alike. */
  private placeSpare(image: Image): void {
    const { fabric, zone, cavity, placer } = image.shop;
    const [near] = cavity.core;
    if (this.coreSize === 1) placer.placeBeside(near, NO_STEP);
    else placer.placeOnEdge(cavity, 0.5);
    mapVector(image.map, between(fabric.points, this.core[0], this.lender.spare, this.offset), this.offset);
    if (!fabric.curvedPatches[cavity.patch()]) {
      const direction = load(fabric.directions, this.coreSize === 1 ? near : zone.spare, this.place);
      if (cavity.rank === 1) this.offset.set(scale(direction, dot(direction, this.offset)));
      else if (cavity.rank < fabric.dim) reject(this.offset, direction);
    }
    placer.moveOnTo(addScaled(load(fabric.points, near, this.place), 1, this.offset), near);
    image.apex = zone.spare;
  }
}

class LockstepFidelity extends Fidelity {
  constructor(
    fabric: Fabric,
    { shape, hausdorff }: Tools,
    private readonly orbit: Orbit,
  ) {
    super(fabric, shape, hausdorff);
  }

  override allows(cavity: Cavity, apex: number, refining = false): boolean {
    const allowed = (image: Image): boolean =>
      keepsTopology(image) && image.shop.fidelity.allows(image.shop.cavity, image.apex, refining);
    return super.allows(cavity, apex, refining) && this.orbit.images.every(allowed);
  }
}

/** What the operators check on their own side: a collapse slides along its patch, and a swap makes new edges only. */
function keepsTopology({ shop, apex }: Image): boolean {
  const { fabric, zone, cavity } = shop;
  const [a, b] = cavity.core;
  if (apex === zone.spare) return true;
  if (b === NONE) return findSimplex(fabric.stores[cavity.rank], a, apex) !== NONE && collapseKeepsTopology(shop, apex);
  const cornersOf = (cell: number): number[] => [...zone.cells.corners.subarray(4 * cell, 4 * cell + 4)];
  const cells = Array.from(cavity.cells.items.subarray(0, cavity.cells.length), cornersOf);
  const joined = cells.filter((corners) => corners.includes(apex)).flat();
  const isNew = (other: number): boolean => joined.includes(other) || findSimplex(zone.cells, apex, other) === NONE;
  return cavity.rank === 2 && cells.length > 1 && cells.flat().every(isNew);
}
