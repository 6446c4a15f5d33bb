import assert from "node:assert/strict";
import { adapt } from "../../server/src/jobs/adapt.js";
import { check } from "../../server/src/jobs/check.js";
import { loadMesh } from "../../server/src/jobs/files.js";
import { info } from "../../server/src/jobs/info.js";
import type { Mesh } from "../../server/src/mesh/mesh.js";
import { straightMeasure } from "../../server/src/mesh/simplexMesh.js";
import { rampAt, type Scenario } from "./scenario.js";

export async function trial(scenario: Scenario): Promise<void> {
  const report = await adapt(scenario.input, scenario.options).catch(async (error: Error) => {
    // A strong bend may fold a coarse input of high order, and that may be refused.
    if (error.name !== "InputError" || !(await check(scenario.input)).errors) throw error;
  });
  if (report) await assertSound(scenario, report.output);
}

/** Reads the written file, and throws unless it keeps the promises about the output. */
export async function assertSound(scenario: Scenario, output: string): Promise<void> {
  const { domain } = scenario;
  const { mesh } = loadMesh(output);
  const faults = (await check(output)).diagnostics.filter(({ severity }) => severity === "error");
  assert.ok(!faults.length, faults[0]?.message ?? "");
  assertConforming(mesh, domain.dim, domain.planar || domain.dim === 3);
  assertSameGroups(scenario, output);
  assertFieldsCarried(scenario, mesh);
}

/** Apart from `check`: cells are positive, meet in twos, and have every labelled side as one of theirs. */
function assertConforming({ blocks, points }: Mesh, dim: number, solid: boolean): void {
  const uses = new Map<string, number>();
  const cellsAt = new Map<number, Int32Array[]>();
  const cornerLists = ({ type, nodes, tags }: Mesh["blocks"][0]) =>
    Array.from(tags, (_, k) => nodes.subarray(k * type.width, k * type.width + type.corners));
  for (const block of blocks.filter(({ type }) => type.dim === dim)) {
    for (const corners of cornerLists(block)) {
      if (solid && block.type.order === 1) assert.ok(signedMeasure(points, dim, corners) > 0, "a cell is inverted");
      corners.forEach((corner, i) => {
        cellsAt.set(corner, [...(cellsAt.get(corner) ?? []), corners]);
        const facet = Int32Array.from({ length: dim }, (_, k) => corners[(i + k) % corners.length]).sort();
        uses.set(facet.join(), (uses.get(facet.join()) ?? 0) + 1);
      });
    }
  }
  for (const count of uses.values()) assert.ok(count <= 2, "three cells share a side");
  for (const side of blocks.filter(({ type }) => type.dim < dim).flatMap(cornerLists)) {
    const isSide = cellsAt.get(side[0])?.some((cell) => side.every((corner) => cell.includes(corner)));
    assert.ok(isSide, "a labelled element is no side of a cell");
  }
}

function signedMeasure(points: Float64Array, dim: number, corners: Int32Array): number {
  if (dim === 3) return straightMeasure(points, 3, corners, 0);
  const along = (corner: number, axis: number) => points[3 * corners[corner] + axis] - points[3 * corners[0] + axis];
  return along(1, 0) * along(2, 1) - along(1, 1) * along(2, 0);
}

function keepsItsShape({ domain, options }: Scenario): boolean {
  const held = options.boundary === "exact" || options.boundary === "frozen";
  // The corners of an outline may be too blunt to count as such.
  const hasOnlySharpCorners =
    domain.flat && domain.mesh.groupNames.some(({ name }) => name === "inlet") && !options.ridgeAngle;
  return hasOnlySharpCorners || (held && domain.order === 1 && (domain.planar || domain.dim === 3));
}

function assertSameGroups(scenario: Scenario, output: string): void {
  const [before, after] = [info(scenario.input).groups, info(output).groups];
  const names = (groups: typeof before) => groups.map(({ dim, tag, name }) => `${dim} ${tag} ${name}`).sort();
  assert.deepEqual(names(after), names(before));
  const tolerance = keepsItsShape(scenario) ? 1e-8 : 0.25;
  for (const old of before) {
    const { elements, measure } = after.find(({ dim, tag }) => dim === old.dim && tag === old.tag)!;
    assert.ok(
      Math.abs(measure - old.measure) <= tolerance * old.measure,
      `${old.name} measures ${measure}, not ${old.measure}`,
    );
    if (scenario.options.keep?.includes(old.name) || old.dim === 0) assert.equal(elements, old.elements, old.name);
  }
}

function assertFieldsCarried(scenario: Scenario, { fields, points }: Mesh): void {
  const { domain } = scenario;
  const outline = (all: Mesh["fields"]) =>
    all.map(({ name, kind, components, steps }) => [name, kind, components, steps.length]);
  assert.deepEqual(outline(fields), outline(domain.mesh.fields));
  for (const { name, steps } of fields) {
    const values = steps.flatMap((step) => step.values as Float64Array | Float64Array[]).filter(Boolean);
    assert.ok(
      values.every((list) => list.every(Number.isFinite)),
      `${name} has gaps`,
    );
  }
  if (!keepsItsShape(scenario) || !(domain.planar || domain.dim === 3)) return;
  (fields[0].steps[0].values as Float64Array).forEach((value, node) => {
    const gap = Math.abs(value - rampAt(domain, points, node));
    assert.ok(gap < 1e-6, `a linear field is off by ${gap}`);
  });
}
