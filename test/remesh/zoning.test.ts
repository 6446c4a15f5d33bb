import assert from "node:assert/strict";
import { test } from "node:test";
import { FLAT_SHAPE } from "../../server/src/mesh/complex.js";
import { forEachSimplex, SEAM, type Fabric } from "../../server/src/remesh/fabric.js";
import { Remesher } from "../../server/src/remesh/remesher.js";
import { zoneCount } from "../../server/src/remesh/zoning.js";
import { grid } from "../support/grids.js";
import { metricOn } from "../support/metrics.js";
import { complexOf } from "../support/shapes.js";
import { assertSameModel } from "./invariants.js";

/** A part's own zone and all those above it. */
function zonesOver(part: number, parts: number): number[] {
  const zones = [];
  for (let node = parts + part; node > 0; node >>= 1) zones.push(node - 1);
  return zones;
}

function assertZonesApart({ dim, stores, zones, blocks, parts, blocksInPart, members, zoneStarts }: Fabric): void {
  const over = Array.from({ length: parts }, (_, part) => zonesOver(part, parts));
  const vertices = new Set<number>();
  forEachSimplex(stores[dim], (cell) => {
    const corners = stores[dim].corners.subarray(4 * cell, 4 * cell + dim + 1);
    for (const a of corners) {
      vertices.add(a);
      for (const b of corners) {
        if (!over[Math.floor(blocks[b] / blocksInPart)].includes(zones[a]))
          assert.fail(`vertex ${a} of zone ${zones[a]} has a neighbour beyond it`);
      }
    }
  });
  for (let zone = 0; zone < zoneCount(parts); zone++) {
    for (const vertex of members.subarray(zoneStarts[zone], zoneStarts[zone + 1]))
      assert.ok(zones[vertex] === zone && vertices.delete(vertex), `vertex ${vertex} is listed wrongly`);
  }
  assert.equal(vertices.size, 0);
  assert.ok(zoneStarts[SEAM + 1] < 0.2 * zoneStarts[zoneCount(parts)], "much is left to one thread");
}

for (const [dim, boxes] of [
  [2, 110],
  [3, 22],
]) {
  test(`each ${dim}D vertex has one zone, which spans its neighbours, whatever the passes do at the seams`, () => {
    const input = complexOf(grid(dim, boxes));
    const sizes = [0.8, 1.6, 1].map((size) => size / boxes);
    const mesh = new Remesher(
      input,
      FLAT_SHAPE,
      metricOn(input.points, () => ({ sizes, angle: 0.5 })),
    );
    assert.ok(mesh.fabric.parts >= 4);
    for (const pass of [
      { rounds: 0, split: { longest: 1.5, leastBulk: 0, nearest: 0, fairCost: 1e6, worsening: 1e6 } },
      { rounds: 0, collapse: { shortest: 0.7, longest: Infinity, fairCost: 1e6 } },
      { rounds: 1, swap: { swapAbove: 0, ringFactor: 1, poorCost: 0, longest: Infinity, cellCredit: 0 } },
    ]) {
      mesh.revisit();
      mesh.run(pass);
      assertZonesApart(mesh.fabric);
    }
    assertSameModel(input, mesh.result().complex, 1e-10);
  });
}
