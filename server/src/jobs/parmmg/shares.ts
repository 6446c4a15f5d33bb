import { facetCorners } from "../../mesh/classify/sides.js";
import { hasCorners } from "../../mesh/classify/sideTable.js";
import type { Complex } from "../../mesh/complex.js";
import type { SimplexMesh } from "../../mesh/simplexMesh.js";
import { facetNeighbours, simplicesAtPoints } from "../../mesh/topology.js";

/** What becomes of a simplex. */
export const FREE = 0;
export const REQUIRED = 1;
export const WITHHELD = 2;

export interface Shares {
  /** By dimension, for each simplex. */
  fates: Uint8Array[];
  /** The corners of the faces between withheld cells and the others. */
  walls: number[];
  /** Whether anything stays as it is only because ParMmg could not adapt it. */
  isPartial: boolean;
}

/**
 * ParMmg keeps required surfaces, but not required cells, nor a curve or a surface that lies inside a volume. The cells
 * in question are cut out, and put back afterwards. It knows of no periodic sides, so those are required.
 */
export function shareOut({ patches, simplices, gluings = [] }: Complex): Shares {
  const [, edges, triangles, cells] = simplices;
  const [cellsOn, trianglesOn] = [finder(cells), finder(triangles)];
  const glued = new Set(gluings.flatMap(({ masters, copies }) => [...masters, ...copies]));
  const fates = simplices.map(({ dim, count, labels }) =>
    new Uint8Array(count).map((_, simplex) => {
      const isFrozen = patches[labels[simplex]].frozen;
      return dim === 3 && isFrozen ? WITHHELD : isFrozen || glued.has(labels[simplex]) ? REQUIRED : FREE;
    }),
  );
  let isPartial = glued.size > 0;
  const withhold = (around: number[]): void => {
    for (const cell of around) fates[3][cell] = WITHHELD;
    isPartial = true;
  };
  for (let edge = 0; edge < edges.count; edge++) if (!trianglesOn(edges, edge).length) withhold(cellsOn(edges, edge));
  for (let triangle = 0; triangle < triangles.count; triangle++) {
    const [one, other] = cellsOn(triangles, triangle);
    if (other !== undefined && cells.labels[one] === cells.labels[other]) withhold([one, other]);
  }
  for (const sides of simplices.slice(0, 3)) {
    for (let side = 0; side < sides.count; side++) {
      const around = cellsOn(sides, side).map((cell) => fates[3][cell]);
      if (around.includes(WITHHELD)) fates[sides.dim][side] = around.includes(FREE) ? REQUIRED : WITHHELD;
    }
  }
  return { fates, walls: wallsBetween(cells, fates[3]), isPartial };
}

/** Finds the simplices that have a side. */
function finder(mesh: SimplexMesh): (sides: SimplexMesh, side: number) => number[] {
  const { starts, items } = simplicesAtPoints(mesh);
  return ({ dim, width, nodes }, side) => {
    const corner = nodes[side * width];
    return [...items.subarray(starts[corner], starts[corner + 1])].filter((simplex) =>
      hasCorners(mesh.nodes, simplex * mesh.width, mesh.dim, nodes, side * width, dim),
    );
  };
}

function wallsBetween(cells: SimplexMesh, fates: Uint8Array): number[] {
  const walls: number[] = [];
  if (!fates.includes(WITHHELD)) return walls;
  const corners = new Int32Array(3);
  facetNeighbours(cells).forEach((other, slot) => {
    if (fates[slot >> 2] === FREE && fates[other] === WITHHELD)
      walls.push(...facetCorners(cells, slot >> 2, slot & 3, corners));
  });
  return walls;
}
