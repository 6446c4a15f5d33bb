import type { LineMap } from "../../formats/parsed.js";
import type { ElementType } from "../../mesh/elementTypes.js";
import { blockStarts, type Mesh } from "../../mesh/mesh.js";
import { capitalised } from "../../support/words.js";
import type { Batch } from "./scene.js";
import { edgeStencils, faceStencils } from "./stencils.js";

/** A run of blocks of one type. */
export interface Run {
  type: ElementType;
  blocks: number[];
  first: number;
  count: number;
}

/** Below the first, faces are cut finer than their degree needs. They are never cut into more than the second. */
const SMOOTH_TRIANGLES = 4e5;
const MOST_TRIANGLES = 4e6;
const DIVISIONS_PER_DEGREE = 4;
const MOST_DIVISIONS = 16;
/** About how many faces of n solids show at a time, over n^(2/3). */
const SKIN_SHARE = 6;

/** The same mesh with the blocks of each type together, cells first. */
export function sortedByType(mesh: Mesh, lines?: LineMap["elements"]): { mesh: Mesh; lines?: LineMap["elements"] } {
  const { blocks } = mesh;
  const order = [...blocks.keys()]
    .filter((b) => blocks[b].tags.length)
    .sort((a, b) => blocks[b].type.dim - blocks[a].type.dim || blocks[a].type.id - blocks[b].type.id);
  const sorted = <Item>(items: Item[]): Item[] => order.map((b) => items[b]);
  const fields = mesh.fields.map((field) =>
    field.kind === "node"
      ? field
      : { ...field, steps: field.steps.map((step) => ({ ...step, values: sorted(step.values) })) },
  );
  return { mesh: { ...mesh, blocks: sorted(blocks), fields }, lines: lines && sorted(lines) };
}

export function runsOf(mesh: Mesh): Run[] {
  const starts = blockStarts(mesh);
  const runs: Run[] = [];
  mesh.blocks.forEach(({ type, tags }, b) => {
    if (runs.at(-1)?.type.id !== type.id) runs.push({ type, blocks: [], first: starts[b], count: 0 });
    runs[runs.length - 1].blocks.push(b);
    runs[runs.length - 1].count += tags.length;
  });
  return runs;
}

/** One number for the whole mesh, so that the faces of neighbours meet. `degree` is the highest of its fields. */
export function divisionsFor(runs: Run[], degree: number): number {
  const cells = runs.filter(({ type }) => type.dim === runs[0].type.dim);
  const needed = Math.max(degree, ...cells.map(({ type }) => type.order));
  const count = cells.reduce((sum, run) => sum + run.count, 0);
  const faces = cells[0]?.type.dim === 3 ? SKIN_SHARE * count ** (2 / 3) : count;
  const within = (triangles: number): number => Math.max(1, Math.floor(Math.sqrt(triangles / faces)));
  if (needed === 1 && cells.every(({ type }) => type.simplex)) return 1;
  const smooth = Math.min(within(SMOOTH_TRIANGLES), DIVISIONS_PER_DEGREE * needed, MOST_DIVISIONS);
  return Math.min(Math.max(needed, smooth), within(MOST_TRIANGLES));
}

export function batchOf(mesh: Mesh, { type, blocks, first, count }: Run, divisions: number): Batch {
  const { shape, order, dim, width, corners } = type;
  return {
    name: order > 1 ? `Order-${order} ${shape}` : capitalised(shape),
    ...{ dim, width, corners, first, count },
    nodes: joined(
      Int32Array,
      blocks.map((b) => mesh.blocks[b].nodes),
    ),
    faces: dim < 2 ? [] : faceStencils(type, divisions),
    edges: edgeStencils(type, order > 1 ? MOST_DIVISIONS : 1),
  };
}

export function joined<Numbers extends Int32Array | Float32Array | Float64Array>(
  Kind: new (length: number) => Numbers,
  parts: ArrayLike<number>[],
): Numbers {
  const whole = new Kind(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
