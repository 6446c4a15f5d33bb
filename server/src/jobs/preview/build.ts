import { boundingBox, meshDimension, type Mesh } from "../../mesh/mesh.js";
import type { Measured } from "../figures.js";
import { batchOf, divisionsFor, joined, runsOf, sortedByType } from "./batches.js";
import { degreeOf, planField, sceneField, thinned } from "./fields.js";
import { groupsOf } from "./groups.js";
import { measuresOf } from "./measures.js";
import { neighboursOf } from "./neighbours.js";
import type { Label, Scene } from "./scene.js";

/** A mesh, and where its parts stand in the text. */
export interface Exhibit {
  mesh: Mesh;
  /** For each block, the line of each element. */
  lines?: Int32Array[];
  nodeLines?: Int32Array;
  labels?: Label[];
  included?: string[];
  /** A geometry's entities, to be counted in place of the elements that draw them. */
  contents?: Scene["contents"];
  notes: string[];
}

export function buildScene(exhibit: Exhibit, measured?: Measured, allowStretching = true): Scene {
  const { mesh, lines } = sortedByType(exhibit.mesh, exhibit.lines);
  const { blocks, points } = mesh;
  const notes = [...exhibit.notes];
  const runs = runsOf(mesh);
  const plans = thinned(mesh.fields, notes).flatMap((field) =>
    field.steps.length ? planField(mesh, runs, field) : [],
  );
  const divisions = divisionsFor(runs, Math.max(1, ...plans.map(degreeOf)));
  const neighbours = neighboursOf(mesh, runs);
  const batches = runs.map((run, r) => ({ ...batchOf(mesh, run, divisions), ...neighbours[r] }));
  const counts = batches.map(({ name, count }) => ({ name, count }));
  const dimension = meshDimension(mesh);
  const box = boundingBox(points.length ? points : new Float64Array(3));
  return {
    dimension,
    flat: dimension < 3 && box.high[2] - box.low[2] <= 1e-9 * box.diagonal,
    points,
    box,
    batches,
    contents: exhibit.contents
      ? [...exhibit.contents, ...counts.filter((_, r) => runs[r].type.dim > 1)]
      : [...counts, { name: "Node", count: mesh.nodeTags.length }],
    tags: joined(
      Float64Array,
      blocks.map(({ tags }) => tags),
    ),
    entities: joined(
      Int32Array,
      blocks.map(({ tags, entity }) => new Int32Array(tags.length).fill(entity)),
    ),
    lines: lines && joined(Int32Array, lines),
    nodeLines: exhibit.nodeLines,
    ...groupsOf(mesh),
    fields: plans.map((plan) => sceneField(plan, runs, divisions)).filter(({ bases }) => bases.some(Boolean)),
    measures: measuresOf(mesh, measured, allowStretching),
    labels: exhibit.labels ?? [],
    included: exhibit.included ?? [],
    notes,
  };
}
