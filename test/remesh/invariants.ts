import assert from "node:assert/strict";
import type { Complex } from "../../server/src/mesh/complex.js";
import { signedMeasure } from "../../server/src/mesh/classify/orientation.js";
import { straightMeasure, type SimplexMesh } from "../../server/src/mesh/simplexMesh.js";
import { countSides } from "../../server/src/mesh/topology.js";

const cornersOf = ({ dim, width, nodes }: SimplexMesh, s: number) => [
  ...nodes.subarray(s * width, s * width + dim + 1),
];
const keyOf = (corners: number[]) => corners.toSorted((a, b) => a - b).join();

/** The labels of the simplices at each of their facets. */
function facetsOf(mesh: SimplexMesh): Map<string, number[]> {
  const facets = new Map<string, number[]>();
  for (let s = 0; s < mesh.count; s++) {
    const corners = cornersOf(mesh, s);
    for (const lacked of corners) {
      const key = keyOf(corners.filter((corner) => corner !== lacked));
      facets.set(key, [...(facets.get(key) ?? []), mesh.labels[s]]);
    }
  }
  return facets;
}

/** The length, area or volume of each patch; for corners, their number. */
function patchMeasures({ simplices, patches, points }: Complex): number[] {
  const measures = patches.map(() => 0);
  for (const { dim, count, width, nodes, labels } of simplices) {
    for (let s = 0; s < count; s++) measures[labels[s]] += straightMeasure(points, dim, nodes, s * width);
  }
  return measures;
}

const euler = ({ simplices, dim }: Complex) =>
  countSides(simplices[dim]).reduce((sum, count, d) => sum + (-1) ** d * count, 0);

/** What every operator must keep: valid cells, conforming patches, the topology, and each patch's measure. */
export function assertSameModel(before: Complex, after: Complex, tolerance: number): void {
  const cells = after.simplices[after.dim];
  if (after.planar || after.dim === 3) {
    for (let cell = 0; cell < cells.count; cell++)
      assert.ok(signedMeasure(cells, cell) > 0, `cell ${cell} is inverted`);
  }
  for (let dim = after.dim; dim > 0; dim--) {
    const lower = after.simplices[dim - 1];
    const features = new Set(Array.from({ length: lower.count }, (_, s) => keyOf(cornersOf(lower, s))));
    assert.equal(features.size, lower.count, "a feature is listed twice");
    const facets = facetsOf(after.simplices[dim]);
    for (const [facet, labels] of facets) {
      const inner = labels.length === 2 && labels[0] === labels[1];
      assert.ok(inner || features.has(facet), `a patch of dimension ${dim} ends at ${facet}, which is no feature`);
    }
    if (dim === after.dim) for (const feature of features) assert.ok(facets.has(feature), `${feature} bounds no cell`);
  }
  assert.equal(euler(after), euler(before));
  const measures = patchMeasures(after);
  patchMeasures(before).forEach((measure, patch) =>
    assert.ok(
      Math.abs(measures[patch] / measure - 1) <= tolerance,
      `patch ${patch}: ${measure} became ${measures[patch]}`,
    ),
  );
}
