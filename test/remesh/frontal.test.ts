import assert from "node:assert/strict";
import { test } from "node:test";
import { FLAT_SHAPE, type Complex } from "../../server/src/mesh/complex.js";
import { straightMeasure } from "../../server/src/mesh/simplexMesh.js";
import { curvedQualities } from "../../server/src/quality/curved.js";
import { placeFrontally } from "../../server/src/remesh/frontal/placement.js";
import { Walker } from "../../server/src/remesh/frontal/trajectory.js";
import { remesh } from "../../server/src/remesh/remesh.js";
import { SILENT } from "../../server/src/support/progress.js";
import { asMesh, grid } from "../support/grids.js";
import { planarMetric, tensorsAt, type MetricFormula } from "../support/planarMetric.js";
import { complexOf, edgesOf } from "../support/shapes.js";

const CENTRE = -0.5;
const [RADIAL, AROUND] = [0.015, 0.06];
const rings: MetricFormula = (x, y) => {
  const angle = Math.atan2(y - CENTRE, x - CENTRE);
  const [c, s, high, low] = [Math.cos(angle), Math.sin(angle), RADIAL ** -2, AROUND ** -2];
  return [high * c * c + low * s * s, (high - low) * c * s, high * s * s + low * c * c];
};
const metric = planarMetric(rings);

function fitted(input: Complex): Complex {
  return remesh(input, FLAT_SHAPE, tensorsAt(input.simplices[2], rings), {}, SILENT).complex;
}

/** The share of edges within 10 degrees, in the metric, of one of these bearings from the circles. */
function shareAlong({ simplices, points }: Complex, bearings: number[]): number {
  const edges = edgesOf(simplices[2]);
  const along = edges.filter((ends) => {
    const [[ax, ay], [bx, by]] = ends.map((end) => [points[3 * end] - CENTRE, points[3 * end + 1] - CENTRE]);
    const [x, y] = [ax + bx, ay + by];
    const slope = ((bx - ax) * x + (by - ay) * y) / RADIAL / (((by - ay) * x - (bx - ax) * y) / AROUND);
    return bearings.some((bearing) => Math.abs((Math.atan(Math.abs(slope)) * 180) / Math.PI - bearing) < 10);
  });
  return along.length / edges.length;
}

test("rows follow the eigenvectors, with as many triangles as before and of good quality", () => {
  const free = fitted(complexOf(grid(2, 24)));
  for (const [placement, bearings, least] of [
    ["orthogonal", [0, 90], 0.55],
    ["aligned", [0, 60], 0.7],
  ] as const) {
    const placed = placeFrontally(free, FLAT_SHAPE, metric, { placement, trajectory: "eigenvectors" })!;
    const cells = placed.simplices[2];
    const good = curvedQualities(cells, metric.atNodes(cells)).filter((quality) => quality >= 0.8);
    assert.ok(Math.abs(cells.count / free.simplices[2].count - 1) < 0.03, `${cells.count} triangles`);
    assert.ok(good.length > 0.95 * cells.count, `${placement}: ${good.length} of ${cells.count} are good`);
    assert.ok(shareAlong(placed, [...bearings]) > least, `${placement}: ${shareAlong(placed, [...bearings])}`);
  }
});

test("each region keeps its area, and a kept one its triangles", () => {
  const mesh = asMesh(grid(2, 12));
  const [{ type, nodes, tags }] = mesh.blocks;
  mesh.blocks = [0, 1, 2].map((entity) => ({
    type,
    entity,
    nodes: nodes.slice(288 * entity, 288 * (entity + 1)),
    tags: tags.slice(0, 96),
  }));
  mesh.entities = [1, 2, 3].map((tag) => ({ dim: 2, tag, groups: [tag], bounds: [] }));
  const free = fitted(complexOf(mesh, { keep: ["domain"] }));
  const { simplices, patches, points } = placeFrontally(free, FLAT_SHAPE, metric, {
    placement: "aligned",
    trajectory: "geodesics",
  })!;
  const [areas, counts] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  simplices[2].labels.forEach((label, cell) => {
    areas[patches[label].owners[0].entity] += straightMeasure(points, 2, simplices[2].nodes, 3 * cell);
    counts[patches[label].owners[0].entity]++;
  });
  for (const area of areas) assert.ok(Math.abs(area - 1 / 3) < 1e-12, `an area of ${area}`);
  assert.equal(counts[0], 96);
});

test("eigenvectors lead round a circle, and the geodesics of the hyperbolic plane along an arc", () => {
  const round = new Walker(metric, "eigenvectors").standAt(0.5, 0.5).walk(0, 4);
  assert.ok(Math.abs(Math.hypot(round.x - CENTRE, round.y - CENTRE) - Math.SQRT2) < 1e-4, "the radius");
  assert.ok(Math.abs(Math.hypot(round.x - 0.5, round.y - 0.5) / (4 * AROUND) - 1) < 0.01, "the length");

  const hyperbolic = planarMetric(
    (_, y) => [9 / y ** 2, 0, 9 / y ** 2],
    (x, y) => [x, 1 + y, 0],
  );
  const { x, y } = new Walker(hyperbolic, "geodesics").standAt(0.2, 1.5).walk(0, 1);
  assert.ok(Math.hypot(x - 0.2 - 1.5 * Math.tanh(1 / 3), y - 1.5 / Math.cosh(1 / 3)) < 0.006, `(${x}, ${y})`);
});
