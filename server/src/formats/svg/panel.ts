import { meshDimension, type Mesh } from "../../mesh/mesh.js";
import { between, cross, dot, normalize, vector } from "../../numeric/vector.js";
import { skinOf, type Face } from "../skin.js";
import type { Colouring } from "./colouring.js";
import { hex, INK } from "./colours.js";
import { Outliner, UNITS } from "./outline.js";
import { paintOrder } from "./paintOrder.js";

/** From the upper left, in the screen's frame, where y points down. */
const LIGHT = Float64Array.of(-0.35, -0.65, 0.67);
/** XML readers limit the length of an attribute. */
const OUTLINES_IN_A_PATH = 2000;

/** A mesh as the camera sees it. `screen` is x, y and depth of each node, in pixels within the frame. */
export interface Shot {
  mesh: Mesh;
  screen: Float64Array;
  width: number;
  height: number;
  flat: boolean;
}

interface Stroke {
  colour: string;
  path: string;
}

export function drawPanel(shot: Shot, colouring: Colouring): string {
  const { mesh, screen, flat } = shot;
  const outliner = new Outliner(screen);
  const colourOf = colouring.ofFaces(mesh);
  const { faces, area } = visibleFaces(shot);
  const fills = faces.map(({ face, light }) => ({
    colour: hex(colourOf(face), light),
    path: outliner.through(mesh.blocks[face.block], face.element, face.corners),
  }));
  if (flat) fills.sort((a, b) => (a.colour < b.colour ? -1 : Number(a.colour > b.colour)));
  // Edges thin out as the elements shrink, so that the density still shows as a tone.
  const pen = Math.min(0.9, Math.max(0.12, 0.045 * Math.sqrt(area / (faces.length || 1))));
  const lines = flat || meshDimension(mesh) === 1 ? labelledLines(mesh, outliner, colouring) : [];
  return [
    `<g transform="scale(${1 / UNITS})" stroke-linejoin="round" stroke-linecap="round">`,
    `<g stroke="${INK}" stroke-width="${(UNITS * pen).toFixed(1)}">`,
    // Within a path no fill hides an edge, so faces that may overlap each have their own.
    ...joinedPaths(fills, "fill", flat ? OUTLINES_IN_A_PATH : 1),
    `</g><g fill="none" stroke-width="${2.2 * UNITS}">`,
    ...joinedPaths(lines, "stroke", OUTLINES_IN_A_PATH),
    "</g></g>",
  ].join("\n");
}

/** In the order in which to paint them, with the light on each and their area in all. */
function visibleFaces({ mesh, screen, width, height, flat }: Shot): {
  faces: { face: Face; light: number }[];
  area: number;
} {
  const isSolid = meshDimension(mesh) === 3;
  const [u, v, normal] = [vector(), vector(), vector()];
  let area = 0;
  const facing = skinOf(mesh.blocks).map((face) => {
    const { type, nodes } = mesh.blocks[face.block];
    const corners = face.corners.map((corner) => nodes[face.element * type.width + corner]);
    cross(
      between(screen, corners[0], corners[2], u),
      between(screen, corners[1], corners[corners.length - 1], v),
      normal,
    );
    const seenArea = Math.abs(normal[2]) / 2;
    area += isSolid ? seenArea / 2 : seenArea;
    normalize(normal);
    const light = flat ? 1 : 0.72 + 0.28 * Math.max(0, Math.sign(normal[2]) * dot(normal, LIGHT));
    return { face, light, polygon: corners.map((node) => 3 * node) };
  });
  if (flat) return { faces: facing, area };
  const order = paintOrder(
    facing.map(({ polygon }) => polygon),
    screen,
    width,
    height,
  );
  return { faces: order.map((index) => facing[index]), area };
}

function labelledLines(mesh: Mesh, outliner: Outliner, colouring: Colouring): Stroke[] {
  const areCells = meshDimension(mesh) === 1;
  return mesh.blocks.flatMap((block) => {
    if (block.type.dim !== 1 || (colouring.range && !areCells)) return [];
    const group = colouring.ofGroup(mesh, mesh.entities[block.entity]);
    if (!group && !areCells) return [];
    return Array.from(block.tags, (_, element) => ({
      colour: group ? hex(group) : INK,
      path: outliner.through(block, element, [0, 1]),
    }));
  });
}

/** Neighbours of one colour share a path, of at most `longest` outlines. */
function joinedPaths(strokes: Stroke[], attribute: string, longest: number): string[] {
  const paths: string[] = [];
  for (let from = 0, to = 1; to <= strokes.length; to++) {
    if (strokes[to]?.colour === strokes[from].colour && to - from < longest) continue;
    paths.push(
      `<path ${attribute}="${strokes[from].colour}" d="${strokes
        .slice(from, to)
        .map(({ path }) => path)
        .join("")}"/>`,
    );
    from = to;
  }
  return paths;
}
