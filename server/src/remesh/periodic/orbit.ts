import { composeMaps, IDENTITY, type Affine } from "../../numeric/affine.js";
import type { Cavity } from "../cavity.js";
import { NONE, type Fabric } from "../fabric.js";
import type { Workshop } from "../workshop.js";
import { addTwin, findTwins, type Crossing, type Twins } from "./twins.js";

/** A copy of a cavity on another periodic side. */
export interface Image {
  shop: Workshop;
  map: Affine;
  /** What stands there for the apex of the last fill. */
  apex: number;
}

/** All the places where a vertex or an edge of a periodic side recurs. Member 0 is itself, member k is `images[k - 1]`. */
export class Orbit {
  readonly images: Image[] = [];
  private readonly twins: Twins;
  /** Every crossing between two members. The first to reach each member comes first. */
  private readonly steps: { from: number; to: number; crossing: Crossing }[] = [];

  /** `shopFor` gives each image a workshop of its own, unless there is no room. */
  constructor(
    private readonly fabric: Fabric,
    private readonly shopFor: (image: number) => Workshop | undefined,
  ) {
    this.twins = findTwins(fabric);
  }

  /** Opens the images of an open cavity. False if one of them cannot change, or two share a cell. */
  open(own: Cavity): boolean {
    const { images, steps, twins } = this;
    if (steps.length) images.length = steps.length = 0;
    if (own.rank === this.fabric.dim || own.coreSize > 2 || !twins.has(own.core[0])) return true;
    const members = [own];
    for (const [from, member] of members.entries()) {
      const [a, b] = member.core;
      for (const [crossing, twinOfA] of twins.get(a) ?? []) {
        if (!this.liesOn(member, crossing)) continue;
        const twinOfB = b === NONE ? NONE : twins.get(b)?.get(crossing);
        if (twinOfB === undefined) return false;
        const known = members.findIndex(({ core }) => core.includes(twinOfA) && (b === NONE || core.includes(twinOfB)));
        steps.push({ from, to: known < 0 ? members.length : known, crossing });
        if (known >= 0) continue;
        const shop = this.shopFor(images.length);
        if (!shop || (b === NONE && this.fabric.ranks[twinOfA] < own.rank)) return false;
        if (!shop.cavity.open(twinOfA, twinOfB) || members.some((other) => overlap(other, shop.cavity))) return false;
        members.push(shop.cavity);
        images.push({ shop, map: composeMaps(images[from - 1]?.map ?? IDENTITY, crossing.map), apex: NONE });
      }
    }
    return true;
  }

  /** Gives each image the twin of this vertex as its apex. False if there is none. */
  followApex(apex: number): boolean {
    const { images } = this;
    let reached = 0;
    for (const { from, to, crossing } of this.steps) {
      if (to <= reached) continue;
      const twin = this.twins.get(from ? images[from - 1].apex : apex)?.get(crossing);
      if (twin === undefined) return false;
      images[reached++].apex = twin;
    }
    return true;
  }

  /** Makes twins of a new vertex and the images' apexes. */
  adopt(apex: number): void {
    const apexes = [apex, ...this.images.map((image) => image.apex)];
    for (const { from, to, crossing } of this.steps) addTwin(this.twins, apexes[from], crossing, apexes[to]);
  }

  forget(vertex: number): void {
    this.twins.delete(vertex);
  }

  private liesOn({ simplices }: Cavity, { dim, patches }: Crossing): boolean {
    const { items, length } = simplices[dim];
    return items.subarray(0, length).some((side) => patches.has(this.fabric.stores[dim].labels[side]));
  }
}

function overlap({ cells }: Cavity, other: Cavity): boolean {
  return cells.items.subarray(0, cells.length).some((cell) => other.cells.indexOf(cell) >= 0);
}
