import { meshDimension, type Mesh } from "../../mesh/mesh.js";
import { between, cross, dot, norm, normalize, vector } from "../../numeric/vector.js";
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
  /** SVG attributes. */
  style: string;
  path: string;
}

interface SeenFace {
  face: Face;
  /** Its corners' offsets into `screen`. */
  polygon: number[];
  light: number;
  /** In pixels, across its longest side. */
  thickness: number;
}

export function drawPanel(shot: Shot, colouring: Colouring): string {
  const { mesh, screen, flat } = shot;
  const outliner = new Outliner(screen);
  const colourOf = colouring.ofFaces(mesh);
  const fills = visibleFaces(shot).map(({ face, light, thickness }) => ({
    style: `fill="${hex(colourOf(face), light)}" stroke-width="${penFor(thickness)}"`,
    path: outliner.through(mesh.blocks[face.block], face.element, face.corners),
  }));
  if (flat) fills.sort((a, b) => (a.style < b.style ? -1 : Number(a.style > b.style)));
  const lines = flat || meshDimension(mesh) === 1 ? labelledLines(mesh, outliner, colouring) : [];
  return [
    `<g transform="scale(${1 / UNITS})" stroke="${INK}" stroke-linejoin="round" stroke-linecap="round">`,
    // Within a path no fill hides an edge, so faces that may overlap each have their own.
    ...joinedPaths(fills, flat ? OUTLINES_IN_A_PATH : 1),
    `<g fill="none" stroke-width="${2.2 * UNITS}">`,
    ...joinedPaths(lines, OUTLINES_IN_A_PATH),
    "</g></g>",
  ].join("\n");
}

/** Edges thin out with their faces, so that a fine layer shows as a darker tone and not as a blot. */
function penFor(thickness: number): number {
  return Math.min(16, Math.max(1, Math.round(0.17 * UNITS * Math.sqrt(thickness))));
}

/** In the order in which to paint them. */
function visibleFaces({ mesh, screen, width, height, flat }: Shot): SeenFace[] {
  const [u, v, normal] = [vector(), vector(), vector()];
  const faces = skinOf(mesh.blocks).map((face): SeenFace => {
    const { type, nodes } = mesh.blocks[face.block];
    const corners = face.corners.map((corner) => nodes[face.element * type.width + corner]);
    cross(
      between(screen, corners[0], corners[2], u),
      between(screen, corners[1], corners[corners.length - 1], v),
      normal,
    );
    const sides = corners.map((node, i) => norm(between(screen, node, corners[(i + 1) % corners.length], u)));
    const thickness = normalize(normal) / Math.max(...sides) || 0;
    const light = flat ? 1 : 0.72 + 0.28 * Math.max(0, Math.sign(normal[2]) * dot(normal, LIGHT));
    return { face, polygon: corners.map((node) => 3 * node), light, thickness };
  });
  if (flat) return faces;
  const polygons = faces.map(({ polygon }) => polygon);
  return paintOrder(polygons, screen, width, height).map((index) => faces[index]);
}

function labelledLines(mesh: Mesh, outliner: Outliner, colouring: Colouring): Stroke[] {
  const areCells = meshDimension(mesh) === 1;
  return mesh.blocks.flatMap((block) => {
    if (block.type.dim !== 1 || (colouring.range && !areCells)) return [];
    const group = colouring.ofGroup(mesh, mesh.entities[block.entity]);
    if (!group && !areCells) return [];
    const style = `stroke="${group ? hex(group) : INK}"`;
    return Array.from(block.tags, (_, element) => ({ style, path: outliner.through(block, element, [0, 1]) }));
  });
}

/** Neighbours of one style share a path, of at most `longest` outlines. */
function joinedPaths(strokes: Stroke[], longest: number): string[] {
  const paths: string[] = [];
  for (let from = 0, to = 1; to <= strokes.length; to++) {
    if (strokes[to]?.style === strokes[from].style && to - from < longest) continue;
    const outlines = strokes.slice(from, to).map(({ path }) => path);
    paths.push(`<path ${strokes[from].style} d="${outlines.join("")}"/>`);
    from = to;
  }
  return paths;
}
