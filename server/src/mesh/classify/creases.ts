import { straightMeasure, type SimplexMesh } from "../simplexMesh.js";
import { NO_NEIGHBOUR } from "../topology.js";
import { connectedPieces, cornerFacing, vertexAt } from "./sides.js";
import { flatTolerance, type Turns } from "./turns.js";

/** In radians: what coordinates of six or seven digits leave of a turn that should be none, or exactly 45 degrees. */
export const ANGLE_NOISE = 1e-4;
/** A facet this much wider than its neighbour is flat if it also bends this much less. */
const WIDER = 3;
/** One this much wider is flat however its rim turns. */
const FAR_WIDER = 12;

/** Cuts `neighbours` at every facet where the two simplices are not on one line or plane. */
export function cutAtEveryTurn(mesh: SimplexMesh, neighbours: Int32Array, turns: Turns): void {
  cutUnlessCoplanar(mesh, neighbours, turns, 0);
}

/**
 * Cuts `neighbours` where the turn is sharp. On a surface, one sharp edge that meets no other and has a loose end is
 * only a wrinkle between poor triangles, unless it turns twice as much.
 */
export function cutAtRidges(mesh: SimplexMesh, neighbours: Int32Array, { angles }: Turns, ridgeAngle: number): void {
  const { dim, points } = mesh;
  const isSharp = (slot: number): boolean => angles[slot] >= ridgeAngle - ANGLE_NOISE;
  // Each sharp edge is counted from both of its triangles.
  const sharpAt = new Int32Array(dim === 2 ? points.length / 3 : 0);
  const onCut = new Uint8Array(sharpAt.length);
  for (let slot = 0; dim === 2 && slot < angles.length; slot++) {
    if (neighbours[slot] < 0) onCut[vertexAt(mesh, slot, 1)] = onCut[vertexAt(mesh, slot, 2)] = 1;
    else if (isSharp(slot)) for (const step of [1, 2]) sharpAt[vertexAt(mesh, slot, step)]++;
  }
  for (let slot = 0; slot < angles.length; slot++) {
    if (!isSharp(slot)) continue;
    const [a, b] = [vertexAt(mesh, slot, 1), vertexAt(mesh, slot, 2)];
    const lone = dim === 2 && sharpAt[a] === 2 && sharpAt[b] === 2 && !(onCut[a] && onCut[b]);
    if (!lone || angles[slot] >= 2 * ridgeAngle) neighbours[slot] = NO_NEIGHBOUR;
  }
}

/**
 * Cuts `neighbours` round each plane face and straight stretch, which would otherwise be rebuilt with a bulge where a
 * fillet runs into it. Coplanar simplices are taken for one if they surround a vertex, or dwarf the facets beside them.
 */
export function cutRoundFlats(mesh: SimplexMesh, neighbours: Int32Array, turns: Turns): void {
  const corners = mesh.dim + 1;
  const coplanar = neighbours.slice();
  cutUnlessCoplanar(mesh, coplanar, turns, ANGLE_NOISE);
  const { pieces, seeds } = connectedPieces(mesh.dim, coplanar);
  const flat = new Uint8Array(seeds.length);
  markSurrounding(mesh, coplanar, pieces, flat);
  markDwarfing(mesh, neighbours, turns, pieces, flat);
  for (let slot = 0; slot < neighbours.length; slot++) {
    if (neighbours[slot] < 0) continue;
    const mine = pieces[(slot / corners) | 0];
    const theirs = pieces[neighbours[slot]];
    if (mine !== theirs && (flat[mine] || flat[theirs])) neighbours[slot] = NO_NEIGHBOUR;
  }
}

function cutUnlessCoplanar(
  mesh: SimplexMesh,
  neighbours: Int32Array,
  { angles, heights, bent }: Turns,
  noise: number,
): void {
  const corners = mesh.dim + 1;
  for (let slot = 0; slot < neighbours.length; slot++) {
    const simplex = (slot / corners) | 0;
    const other = neighbours[slot];
    if (other < simplex) continue;
    const twin = other * corners + cornerFacing(mesh, other, simplex);
    const height = Math.min(heights[slot], heights[twin]);
    const slack = noise * height + flatTolerance(mesh.points, mesh.nodes[simplex * mesh.width], height);
    const level = angles[slot] * height <= slack && angles[slot] < 1;
    if (!level || bent[simplex] || bent[other]) neighbours[slot] = neighbours[twin] = NO_NEIGHBOUR;
  }
}

/** Marks the pieces that have a vertex which is not on their rim. */
function markSurrounding(
  { dim, width, nodes, points }: SimplexMesh,
  coplanar: Int32Array,
  pieces: Int32Array,
  flat: Uint8Array,
): void {
  const onRim = new Uint8Array(points.length / 3);
  for (let simplex = 0; simplex < pieces.length; simplex++) {
    for (let opposite = 0; opposite <= dim; opposite++) {
      if (coplanar[simplex * (dim + 1) + opposite] >= 0) continue;
      for (let i = 0; i <= dim; i++) if (i !== opposite) onRim[nodes[simplex * width + i]] = 1;
    }
  }
  for (let simplex = 0; simplex < pieces.length; simplex++) {
    for (let i = 0; i <= dim; i++) if (!onRim[nodes[simplex * width + i]]) flat[pieces[simplex]] = 1;
  }
}

/**
 * A wide facet of a smooth shape turns more at its rim than a narrow one, so that both give the same curvature. A flat
 * face beside a fillet turns no more than the fillet's facets do.
 */
function markDwarfing(
  mesh: SimplexMesh,
  neighbours: Int32Array,
  turns: Turns,
  pieces: Int32Array,
  flat: Uint8Array,
): void {
  const corners = mesh.dim + 1;
  const { sizes, widths } = measurePieces(mesh, pieces, flat.length);
  const eachBorder = (
    visit: (slot: number, mine: number, theirs: number, myWidth: number, theirWidth: number) => void,
  ): void => {
    for (let slot = 0; slot < neighbours.length; slot++) {
      const simplex = (slot / corners) | 0;
      const other = neighbours[slot];
      if (other < 0 || pieces[other] === pieces[simplex] || turns.bent[simplex]) continue;
      const twin = other * corners + cornerFacing(mesh, other, simplex);
      const [mine, theirs] = [pieces[simplex], pieces[other]];
      visit(
        slot,
        mine,
        theirs,
        Math.max(turns.heights[slot], widths[mine]),
        Math.max(turns.heights[twin], widths[theirs]),
      );
    }
  };
  const curvatures = new Float64Array(flat.length);
  // A quadrilateral between two that are as wide is a strip of a cylinder, whatever runs along its ends.
  const peers = new Int32Array(flat.length);
  eachBorder((slot, mine, _, myWidth, theirWidth) => {
    if (myWidth <= WIDER * theirWidth) peers[mine]++;
    curvatures[mine] = Math.max(curvatures[mine], turns.angles[slot] / (myWidth + theirWidth));
  });
  eachBorder((_, mine, theirs, myWidth, theirWidth) => {
    if (sizes[mine] < mesh.dim || (sizes[mine] === 2 && peers[mine] >= 2) || myWidth <= WIDER * theirWidth) return;
    if (myWidth > FAR_WIDER * theirWidth || WIDER * curvatures[mine] < curvatures[theirs]) flat[mine] = 1;
  });
}

/** The number of simplices in each piece, and its length or, for a surface, its area over its extent. */
function measurePieces(
  { dim, width, nodes, points }: SimplexMesh,
  pieces: Int32Array,
  count: number,
): { sizes: Int32Array; widths: Float64Array } {
  const sizes = new Int32Array(count);
  const widths = new Float64Array(count);
  const low = new Float64Array(3 * count).fill(Infinity);
  const high = new Float64Array(3 * count).fill(-Infinity);
  pieces.forEach((piece, simplex) => {
    sizes[piece]++;
    widths[piece] += straightMeasure(points, dim, nodes, simplex * width);
    for (let k = 0; k < 3 * (dim + 1); k++) {
      const value = points[3 * nodes[simplex * width + ((k / 3) | 0)] + (k % 3)];
      low[3 * piece + (k % 3)] = Math.min(low[3 * piece + (k % 3)], value);
      high[3 * piece + (k % 3)] = Math.max(high[3 * piece + (k % 3)], value);
    }
  });
  for (let k = 0; dim === 2 && k < 3 * count; k += 3) {
    widths[k / 3] /= Math.hypot(high[k] - low[k], high[k + 1] - low[k + 1], high[k + 2] - low[k + 2]);
  }
  return { sizes, widths };
}
