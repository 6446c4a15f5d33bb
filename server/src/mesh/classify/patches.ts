import type { Patch } from "../complex.js";
import type { SimplexMesh } from "../simplexMesh.js";
import { NO_NEIGHBOUR } from "../topology.js";
import type { Cells } from "./cells.js";
import type { Claims } from "./claims.js";
import { addSurfaceCorners } from "./corners.js";
import { cutAtEveryTurn, cutAtRidges, cutRoundFlats } from "./creases.js";
import type { Features } from "./labelled.js";
import { orient } from "./orientation.js";
import { connectedPieces, cutAtSides, facetCorners } from "./sides.js";
import type { SideTable } from "./sideTable.js";
import { measureTurns } from "./turns.js";

export interface BoundarySettings {
  boundary: "smooth" | "exact" | "frozen";
  /** In degrees. */
  ridgeAngle: number;
}

/**
 * Splits the simplices of one dimension into patches, by cutting their `neighbours` wherever there is a reason to. The
 * cuts are the features of the dimension below, so it is to be called from the cells down to the corners.
 */
export class PatchFinder {
  /** The elements that disagreed with the orientation of their entity. */
  outvoted = 0;

  constructor(
    private readonly features: Features[],
    /** 1 for each entity that is to stay as it is. */
    private readonly kept: Uint8Array,
    private readonly settings: BoundarySettings,
    private readonly patches: Patch[],
  ) {}

  labelCells({ simplices, neighbours, claims }: Cells, solid: boolean, held: readonly number[] = []): void {
    const frozen = new Uint8Array(simplices.count);
    for (const cell of held) frozen[cell] = 1;
    this.label(simplices, neighbours, claims, frozen, solid);
  }

  labelSides(sides: SimplexMesh, neighbours: Int32Array): void {
    this.label(sides, neighbours, this.features[sides.dim].claims, this.frozenSides(sides), false);
  }

  /** Corners cannot move or go, so those with the same owners share a patch. */
  labelCorners(corners: SimplexMesh): void {
    const { sets, setOf } = this.features[0].claims.ownerSets(corners.count);
    const patchOfSet: number[] = [];
    setOf.forEach((set, corner) => {
      patchOfSet[set] ??=
        this.patches.push({ dim: 0, owners: sets[set].map((entity) => ({ entity, reversed: false })), frozen: true }) -
        1;
      corners.labels[corner] = patchOfSet[set];
    });
  }

  private label(mesh: SimplexMesh, neighbours: Int32Array, claims: Claims, frozen: Uint8Array, solid: boolean): void {
    const { dim } = mesh;
    const below = this.features[dim - 1];
    const { sets, setOf } = claims.ownerSets(mesh.count);
    const keptSets = sets.map((set) => set.some((entity) => this.kept[entity]));
    for (let simplex = 0; simplex < mesh.count; simplex++) if (keptSets[setOf[simplex]]) frozen[simplex] = 1;

    // Solid cells are oriented across materials, so that a fold shows even where it is a material of its own.
    if (!solid) cutWhereUnlike(dim, neighbours, setOf);
    const orientation = orient(mesh, neighbours, claims, solid);
    this.outvoted += orientation.outvoted;
    if (solid) cutWhereUnlike(dim, neighbours, setOf);
    cutAtSides(mesh, neighbours, below.sides);
    if (this.settings.boundary === "frozen" && dim === this.features.length) {
      addCuts(mesh, neighbours, below.sides);
      for (let side = 0; side < below.sides.count; side++) below.frozen.push(side);
    }
    if (!solid) this.cutByShape(mesh, neighbours, frozen);
    cutWhereUnlike(dim, neighbours, frozen);
    addCuts(mesh, neighbours, below.sides);
    if (dim === 2 && !solid)
      addSurfaceCorners(mesh, neighbours, below.sides, this.ridgeAngle(), this.features[0].sides);

    const { pieces, seeds } = connectedPieces(dim, neighbours);
    const first = this.patches.length;
    for (let simplex = 0; simplex < mesh.count; simplex++) mesh.labels[simplex] = first + pieces[simplex];
    for (const seed of seeds) {
      const owners = sets[setOf[seed]].map((entity) => ({ entity, reversed: orientation.reversed(seed, entity) }));
      this.patches.push({ dim, owners, frozen: frozen[seed] === 1 });
    }
  }

  private cutByShape(mesh: SimplexMesh, neighbours: Int32Array, frozen: Uint8Array): void {
    const turns = measureTurns(mesh, neighbours);
    if (this.settings.boundary === "exact") {
      // No other elements have just the shape of a curved one.
      turns.bent.forEach((bent, simplex) => (frozen[simplex] |= bent));
      cutAtEveryTurn(mesh, neighbours, turns);
    } else {
      cutAtRidges(mesh, neighbours, turns, this.ridgeAngle());
      cutRoundFlats(mesh, neighbours, turns);
    }
  }

  private frozenSides({ dim, count }: SimplexMesh): Uint8Array {
    const frozen = new Uint8Array(count);
    for (const side of this.features[dim].frozen.toArray()) frozen[side] = 1;
    return frozen;
  }

  private ridgeAngle(): number {
    return (this.settings.ridgeAngle * Math.PI) / 180;
  }
}

function cutWhereUnlike(dim: number, neighbours: Int32Array, kinds: Int32Array | Uint8Array): void {
  for (let simplex = 0, slot = 0; simplex < kinds.length; simplex++) {
    for (let i = 0; i <= dim; i++, slot++) {
      if (neighbours[slot] >= 0 && kinds[neighbours[slot]] !== kinds[simplex]) neighbours[slot] = NO_NEIGHBOUR;
    }
  }
}

function addCuts(mesh: SimplexMesh, neighbours: Int32Array, sides: SideTable): void {
  const corners = new Int32Array(mesh.dim);
  for (let slot = 0; slot < neighbours.length; slot++) {
    if (neighbours[slot] < 0)
      sides.add(facetCorners(mesh, (slot / (mesh.dim + 1)) | 0, slot % (mesh.dim + 1), corners));
  }
}
