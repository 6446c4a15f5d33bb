import { tableOf, type SideTable } from "../../mesh/classify/sideTable.js";
import type { Complex } from "../../mesh/complex.js";
import { IntList, resized } from "../../support/arrays.js";
import { triangulate } from "../triangulate.js";
import { SPOT, type Cloud } from "./cloud.js";

interface Region {
  /** The corners of its old triangles. */
  old: number[];
  /** The cloud's points in it. */
  added: number[];
}

/** The constrained Delaunay triangulation of each region's features and of the cloud's points in it. */
export function connect(cloud: Cloud, linear: Complex): Complex | undefined {
  const [, lines, cells] = linear.simplices;
  const first = linear.points.length / 3;
  const points = resized(linear.points, 3 * (first + cloud.hosts.length));
  const regions = new Map([...new Set(cells.labels)].map((label): [number, Region] => [label, { old: [], added: [] }]));
  cells.nodes.forEach((node, k) => regions.get(cells.labels[Math.floor(k / 3)])?.old.push(node));
  const z = points[3 * cells.nodes[0] + 2];
  cloud.hosts.toArray().forEach((host, spot) => {
    points.set([cloud.spots[SPOT * spot], cloud.spots[SPOT * spot + 1], z], 3 * (first + spot));
    regions.get(cells.labels[host])?.added.push(first + spot);
  });

  const features = tableOf(lines);
  const [nodes, labels] = [new IntList(), new IntList()];
  for (const [label, region] of regions) {
    const fresh = linear.patches[label].frozen ? region.old : triangulateRegion(region, cloud.kept, features, points);
    if (!fresh) return undefined;
    for (const node of fresh) nodes.push(node);
    while (3 * labels.length < nodes.length) labels.push(label);
  }
  const triangles = { ...cells, count: labels.length, nodes: nodes.toArray(), labels: labels.toArray() };
  const simplices = linear.simplices.with(2, triangles).map((all) => ({ ...all, points }));
  return { ...linear, points, simplices, origins: resized(linear.origins, points.length / 3).fill(-1, first) };
}

function triangulateRegion(
  { old, added }: Region,
  kept: Uint8Array,
  features: SideTable,
  points: Float64Array,
): Int32Array | undefined {
  const own = [...new Set(old.filter((node) => kept[node])), ...added];
  const numbers = new Map(own.map((node, number) => [node, number]));
  // A wall has the region on one side, and an embedded line on both.
  const sidesOfLine = new Map<number, number>();
  old.forEach((node, k) => {
    const line = features.find([node, old[k % 3 === 2 ? k - 2 : k + 1]]);
    if (line >= 0) sidesOfLine.set(line, (sidesOfLine.get(line) ?? 0) + 1);
  });
  const endsOf = (line: number): number[] => [0, 1].map((end) => numbers.get(features.corners.items[2 * line + end])!);
  const [walls, embedded] = [1, 2].map((sides) =>
    Int32Array.from([...sidesOfLine].flatMap(([line, count]) => (count === sides ? endsOf(line) : []))),
  );
  const places = new Float64Array(3 * own.length).map((_, k) => points[3 * own[Math.floor(k / 3)] + (k % 3)]);
  return triangulate({ points: places, walls, embedded })?.map((number) => own[number]);
}
