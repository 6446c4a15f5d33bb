import { SHAPES } from "../../mesh/elementTypes.js";
import type { Mesh } from "../../mesh/mesh.js";
import { ElementIndex } from "../../quality/elementIndex.js";
import { Facets } from "../../quality/faults/facets.js";
import type { Run } from "./batches.js";
import type { Batch } from "./scene.js";

/** For each run of solids, what lies beyond and on its faces: all that a cutting plane needs to find the skin. */
export function neighboursOf(mesh: Mesh, runs: Run[]): Pick<Batch, "across" | "linings">[] {
  const index = new ElementIndex(mesh);
  if (index.dim < 3) return [];
  const facets = new Facets(index, new Uint8Array(index.count));
  const sheets = new Map<string, number>();
  const onSheet = new Uint8Array(mesh.nodeTags.length);
  index.forEach(2, (element) => {
    const corners = index.cornersOf(element);
    sheets.set(keyOf(corners), element);
    for (const node of corners) onSheet[node] = 1;
  });
  return runs.map(({ type, first, count }) => {
    if (type.dim < 3) return {};
    const { faces } = SHAPES[type.shape];
    const across = new Int32Array(count * faces.length);
    const linings: number[] = [];
    for (let cell = first, face = 0; cell < first + count; cell++) {
      for (let side = 0; side < faces.length; side++, face++) {
        const facet = cell * facets.stride + side;
        across[face] = facets.across[facet] < 0 ? -1 : facets.cellOf(facets.across[facet]);
        let marked = 0;
        while (marked < 3 && onSheet[index.node(cell, faces[side][marked])]) marked++;
        const sheet = marked === 3 ? sheets.get(keyOf(facets.cornersOf(facet))) : undefined;
        if (sheet !== undefined) linings.push(face, sheet);
      }
    }
    return { across, linings: Int32Array.from(linings) };
  });
}

const keyOf = (corners: Int32Array): string => corners.slice().sort().join();
