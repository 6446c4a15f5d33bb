import { cornerNodes } from "../field/simplexField.js";
import { joinBlocks } from "../mesh/blocks.js";
import { facetCorners, reversedNodes, sideMesh } from "../mesh/classify/sides.js";
import { SideTable } from "../mesh/classify/sideTable.js";
import { nodePositions } from "../mesh/lagrange.js";
import { meshDimension, type Mesh } from "../mesh/mesh.js";
import { curvedSimplices } from "../mesh/simplexMap.js";
import { isPlanar, selectPatches, straightMeasure, type SimplexMesh } from "../mesh/simplexMesh.js";
import { facetNeighbours, simplicesAtPoints } from "../mesh/topology.js";
import { resized } from "../support/arrays.js";
import { CellJacobians } from "./jacobians.js";
import { bendLayers, type Layers } from "./layers.js";
import { Relaxation } from "./relaxation.js";
import { repairCells } from "./repair.js";

/**
 * Mends the invalid curved triangles or tetrahedra of a mesh by moving high-order nodes inside its regions. Corners,
 * boundaries and interfaces stay. `remaining` counts the elements that this cannot mend, which are left as they were.
 */
export function untangle(mesh: Mesh): { points: Float64Array; remaining: number } {
  const dim = meshDimension(mesh);
  const type = mesh.blocks.find((block) => block.type.dim === dim && block.type.simplex && block.type.complete)?.type;
  const points = mesh.points.slice();
  if (!type || dim < 2 || type.order === 1) return { points, remaining: 0 };
  const cells = positiveCells(
    joinBlocks(
      mesh.blocks.filter((block) => block.type.id === type.id),
      points,
    ),
  );
  const jacobians = new CellJacobians(cells, mesh.points);
  const invalid = (): number[] => [...cells.labels.keys()].filter((cell) => !jacobians.staysAbove(cell, 0));
  const before = invalid();

  const sides = boundingFacets(cells);
  const movable = new Uint8Array(points.length / 3).fill(Number(dim === 3 || isPlanar(cells)));
  for (const { nodes } of [sides, ...mesh.blocks.filter((block) => block.type.id !== type.id)])
    for (const node of nodes) movable[node] = 0;
  const linear = { ...cells, order: 1, width: dim + 1, nodes: cornerNodes(cells) };
  for (const corner of linear.nodes) movable[corner] = 0;
  const normals = new Float64Array(points.length);
  const relaxation = new Relaxation(cells, mesh.points, { movable, normals });
  const layers: Layers = {
    cells,
    walls: selectPatches(sides, (curved) => curved === 1, false),
    straight: nodePositions(linear, type.order, cells.nodes, points.length / 3),
    normals,
    follows: (node) => movable[node] === 1,
    share: (node) => [node],
  };
  repairCells(relaxation, jacobians, [...before, ...bendLayers(layers, relaxation.around, before)], {
    cornersMove: false,
  });
  // An attempt that fails may have spread the damage, so it is undone as far as it did.
  for (let undone = true; undone;) {
    undone = false;
    for (const cell of invalid()) {
      for (const node of cells.nodes.subarray(cell * cells.width, (cell + 1) * cells.width)) {
        for (let k = 3 * node; k < 3 * node + 3; k++) {
          undone ||= points[k] !== mesh.points[k];
          points[k] = mesh.points[k];
        }
      }
    }
  }
  return { points, remaining: invalid().length };
}

/** Without the flat ones, and with the negative tetrahedra turned over. */
function positiveCells(all: SimplexMesh): SimplexMesh {
  const { dim, order, width, points } = all;
  const reversal = reversedNodes(dim, order);
  const [nodes, labels] = [all.nodes.slice(), all.labels.slice()];
  let count = 0;
  for (let cell = 0; cell < all.count; cell++) {
    const measure = straightMeasure(points, dim, all.nodes, cell * width);
    if (measure === 0) continue;
    for (let i = 0; i < width; i++)
      nodes[count * width + i] = all.nodes[cell * width + (measure < 0 ? reversal[i] : i)];
    labels[count++] = all.labels[cell];
  }
  return { ...all, count, nodes: resized(nodes, count * width), labels: resized(labels, count) };
}

/** The facets on boundaries and interfaces, labelled 1 if they are curved. */
function boundingFacets(cells: SimplexMesh): SimplexMesh {
  const { dim, labels } = cells;
  const around = simplicesAtPoints(cells);
  const [table, corners] = [new SideTable(dim - 1), new Int32Array(dim)];
  facetNeighbours(cells, around).forEach((other, facet) => {
    const cell = Math.floor(facet / (dim + 1));
    if (other < 0 || labels[other] !== labels[cell]) table.add(facetCorners(cells, cell, facet % (dim + 1), corners));
  });
  const facets = sideMesh(table, cells, around);
  return { ...facets, labels: Int32Array.from(curvedSimplices(facets)) };
}
