import { hostOf } from "../../mesh/classify/sides.js";
import { hasCorners } from "../../mesh/classify/sideTable.js";
import type { Complex } from "../../mesh/complex.js";
import { simplexType } from "../../mesh/elementTypes.js";
import { consecutiveTags, emptyMesh, type ElementBlock, type Entity, type Mesh } from "../../mesh/mesh.js";
import type { SimplexMesh } from "../../mesh/simplexMesh.js";
import { simplicesAtPoints } from "../../mesh/topology.js";
import { TENSOR } from "../../numeric/tensor.js";
import { IntList } from "../../support/arrays.js";

/** A complex in Mmg's terms: patch p has the reference p + 1, every curve is a ridge, and what must stay is required. */
export interface HandOver {
  mesh: Mesh;
  metric: Float64Array;
  openSurfaces: boolean;
}

/** Mmg knows of no periodic sides, and of curves only on surfaces. */
export function heldPatches({ patches, simplices, gluings = [] }: Complex): Uint8Array {
  const held = Uint8Array.from(patches, ({ frozen }) => Number(frozen));
  for (const { masters, copies } of gluings) for (const patch of [...masters, ...copies]) held[patch] = 1;
  for (const edge of edgesOffSurfaces(simplices)) held[simplices[1].labels[edge]] = 1;
  return held;
}

export function handOver(complex: Complex, metric: Float64Array): HandOver {
  const held = heldPatches(complex);
  const [, edges, triangles, cells] = complex.simplices;
  const cellsOn = cellFinder(cells);
  const looseEdges = new Set(edgesOffSurfaces(complex.simplices));
  const pinnedCells = new Set([...looseEdges].flatMap((edge) => cellsOn(edges, edge)));
  const { numbers, kept } = numberCorners(cells);

  const entities: Entity[] = [];
  const lists = new Map<number, { entity: number; nodes: IntList }>();
  for (const { dim, count, width, nodes, labels } of complex.simplices) {
    for (let simplex = 0; simplex < count; simplex++) {
      if (dim === 1 && looseEdges.has(simplex)) continue;
      const patch = labels[simplex];
      const required = held[patch] === 1 || (dim === 3 && pinnedCells.has(simplex));
      let list = lists.get(2 * patch + Number(required));
      if (!list) {
        list = { entity: entities.length, nodes: new IntList() };
        lists.set(2 * patch + Number(required), list);
        entities.push({ dim, tag: patch + 1, groups: [], bounds: [], sharp: dim < 2, required });
      }
      for (let i = 0; i <= dim; i++) list.nodes.push(numbers[nodes[simplex * width + i]]);
    }
  }
  let tag = 1;
  const blocks = [...lists.values()].map(({ entity, nodes }): ElementBlock => {
    const type = simplexType(entities[entity].dim, 1);
    const tags = consecutiveTags(nodes.length / type.width, tag);
    tag += tags.length;
    return { type, entity, nodes: nodes.toArray(), tags };
  });
  const points = rowsOf(complex.points, 3, kept);
  return {
    mesh: { ...emptyMesh(), points, nodeTags: consecutiveTags(kept.length), blocks, entities },
    metric: rowsOf(metric, TENSOR, kept),
    openSurfaces: triangles.labels.subarray(0, triangles.count).some((_, triangle) => {
      const [one, other] = cellsOn(triangles, triangle);
      return other !== undefined && cells.labels[one] === cells.labels[other];
    }),
  };
}

function edgesOffSurfaces([, edges, triangles]: SimplexMesh[]): number[] {
  const around = simplicesAtPoints(triangles);
  return Array.from({ length: edges.count }, (_, edge) => edge).filter(
    (edge) => hostOf(triangles, around, edges.nodes, edge * edges.width, 1) < 0,
  );
}

function cellFinder(cells: SimplexMesh): (sides: SimplexMesh, side: number) => number[] {
  const { starts, items } = simplicesAtPoints(cells);
  return ({ dim, width, nodes }, side) => {
    const corner = nodes[side * width];
    return [...items.subarray(starts[corner], starts[corner + 1])].filter((cell) =>
      hasCorners(cells.nodes, cell * cells.width, 3, nodes, side * width, dim),
    );
  };
}

function numberCorners({ count, width, nodes, points }: SimplexMesh): { numbers: Int32Array; kept: Int32Array } {
  const numbers = new Int32Array(points.length / 3).fill(-1);
  const kept = new IntList();
  for (let cell = 0; cell < count; cell++) {
    for (let i = 0; i < 4; i++) {
      const point = nodes[cell * width + i];
      if (numbers[point] >= 0) continue;
      numbers[point] = kept.length;
      kept.push(point);
    }
  }
  return { numbers, kept: kept.toArray() };
}

function rowsOf(table: Float64Array, width: number, rows: Int32Array): Float64Array {
  return new Float64Array(width * rows.length).map((_, k) => table[width * rows[Math.floor(k / width)] + (k % width)]);
}
