import { joinBlocks } from "../../mesh/blocks.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { SimplexMesh } from "../../mesh/simplexMesh.js";
import { vector } from "../../numeric/vector.js";
import { optionOf } from "../evaluate/options.js";
import type { Script } from "../evaluate/script.js";
import { pathOf } from "../model/entities.js";

/** The true geometry as lines (at 1) and triangles (at 2) of high order, on the same points, labelled by entity tag. */
export type Guide = (SimplexMesh | undefined)[];

/** On so short a piece, a polynomial of this degree is a conic to rounding. A higher one would round worse. */
const ORDER = 5;
const PIECES_TO_A_STEP = 4;

/** The script's curves. Its surfaces must be planar. */
export function guideOfCurves(script: Script): Guide {
  const scale = optionOf(script, "Mesh.ScalingFactor");
  const [coordinates, nodes, labels]: number[][] = [[], [], []];
  const position = vector();
  for (const curve of script.model.all(1)) {
    const path = pathOf(curve);
    const first = coordinates.length / 3;
    const pieces = path.straight ? 1 : PIECES_TO_A_STEP * path.steps;
    for (let i = 0; i <= ORDER * pieces; i++) coordinates.push(...path.at(i / (ORDER * pieces), position));
    for (let piece = 0; piece < pieces; piece++) {
      const start = first + ORDER * piece;
      nodes.push(start, start + ORDER);
      for (let i = 1; i < ORDER; i++) nodes.push(start + i);
      labels.push(curve.tag);
    }
  }
  const points = Float64Array.from(coordinates, (value) => scale * value);
  return [
    undefined,
    {
      dim: 1,
      order: ORDER,
      count: labels.length,
      width: ORDER + 1,
      nodes: Int32Array.from(nodes),
      labels: Int32Array.from(labels),
      points,
    },
  ];
}

/** The lines and triangles of a fine mesh from Gmsh. */
export function guideOfMesh({ blocks, points, entities }: Mesh): Guide {
  return [0, 1, 2].map((dim) => {
    const own = blocks.filter(({ type }) => type.simplex && type.dim === dim);
    if (!dim || !own.length) return undefined;
    const simplices = joinBlocks(own, points);
    return { ...simplices, labels: simplices.labels.map((entity) => entities[entity].tag) };
  });
}
