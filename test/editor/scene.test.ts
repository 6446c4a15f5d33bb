import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { colouringOf, sampleValues } from "../../client/preview/draw/colouring.js";
import { tessellate } from "../../client/preview/draw/tessellate.js";
import { behindCut, inShownGroups, visibleFaces } from "../../client/preview/draw/visibility.js";
import { atLine, centreOf, outlineOf, worstElements } from "../../client/preview/elements.js";
import { FIRST_VIEW, type Cut } from "../../client/preview/state.js";
import type { Field } from "../../server/src/field/field.js";
import { adaptMesh } from "../../server/src/jobs/adaptMesh.js";
import { settleOptions } from "../../server/src/jobs/options/index.js";
import { buildScene } from "../../server/src/jobs/preview/build.js";
import { loadScene } from "../../server/src/jobs/preview/load.js";
import type { Scene } from "../../server/src/jobs/preview/scene.js";
import { elementTypeById, SHAPES } from "../../server/src/mesh/elementTypes.js";
import { lagrangeNodes } from "../../server/src/mesh/lagrange.js";
import { consecutiveTags, emptyMesh, type Mesh } from "../../server/src/mesh/mesh.js";
import { nodeLattice } from "../../server/src/quality/elementNodes.js";
import { SILENT } from "../../server/src/support/progress.js";
import { asMesh, grid } from "../support/grids.js";
import { mshText, nodeData, textOf } from "../support/mshText.js";

type Formula = (x: number, y: number, z: number) => number;

const sceneOf = (mesh: Mesh) => buildScene({ mesh, notes: [] });
const triples = (all: ArrayLike<number>) =>
  Array.from({ length: all.length / 3 }, (_, i): [number, number, number] => [
    all[3 * i],
    all[3 * i + 1],
    all[3 * i + 2],
  ]);
const close = (got: number, wanted: number, tolerance = 1e-5) =>
  assert.ok(Math.abs(got - wanted) <= tolerance, `${got} is not ${wanted}`);

function nodal(points: Float64Array, formula: Formula): Field {
  const values = Float64Array.from(triples(points), (place) => formula(...place));
  return { kind: "node", name: "u", components: 1, steps: [{ index: 0, time: 0, values }] };
}

/** What the preview sends to the graphics card. */
function drawn(
  scene: Scene,
  { cut, hidden = [], origin = [0, 0, 0] }: { cut?: Cut; hidden?: string[]; origin?: number[] } = {},
) {
  const shown = inShownGroups(scene, hidden);
  const lists = visibleFaces(scene, shown, cut ? behindCut(scene, shown, cut) : shown, true);
  const { positions, triangles } = tessellate(scene, lists, { origin, unit: 1 });
  const places = triples(positions);
  const area = triples(triangles).reduce((sum, [a, b, c]) => {
    const [u, v] = [b, c].map((corner) => places[corner].map((along, i) => along - places[a][i]));
    return sum + Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
  }, 0);
  const values = sampleValues(lists, colouringOf([scene], FIRST_VIEW).samplerFor(scene));
  return { places, area, values, owners: lists.flatMap(({ owners }) => owners) };
}

function assertShows(scene: Scene, formula: Formula) {
  const { places, values } = drawn(scene);
  places.forEach((place, i) => close(values[i], formula(...place)));
  return places.length;
}

describe("the preview's picture", () => {
  it("has the true surface and field of every shape, up to order 3", () => {
    const areas = {
      triangle: 0.5,
      quadrilateral: 1,
      tetrahedron: 1.5 + Math.sqrt(3) / 2,
      hexahedron: 6,
      prism: 3 + Math.SQRT2,
      pyramid: 2 + Math.SQRT2,
    };
    for (const [shape, area] of Object.entries(areas)) {
      const { ids, serendipityIds } = SHAPES[shape as keyof typeof areas];
      for (const type of [...ids.slice(0, 3), ...serendipityIds.slice(0, 1)].flatMap(
        (id) => elementTypeById(id) ?? [],
      )) {
        const points = Float64Array.from(
          nodeLattice(type).flatMap(([u, v, w = 0]) => [u, v, w].map((step) => step / type.order)),
        );
        const formula: Formula = (x, y, z) => (x - 2 * y + z + 0.3) ** (type.complete ? type.order : 1);
        const scene = sceneOf({
          ...emptyMesh(),
          points,
          nodeTags: consecutiveTags(type.width),
          blocks: [{ type, entity: 0, nodes: Int32Array.from(Array(type.width).keys()), tags: consecutiveTags(1) }],
          entities: [{ dim: type.dim, tag: 1, groups: [], bounds: [] }],
          fields: [nodal(points, formula)],
        });
        close(drawn(scene).area, area);
        assertShows(scene, formula);
      }
    }
  });

  it("draws a curved ring round, even six million metres from the origin", () => {
    const far = 6e6;
    const ring = grid(2, 2, 3, (r, turn) => [far + (1 + r) * Math.cos(turn), (1 + r) * Math.sin(turn) - far, 0]);
    const scene = sceneOf(asMesh(ring));
    close(drawn(scene, { origin: [far, -far, 0] }).area, 1.5, 1e-3);
    const radii = outlineOf(scene, 0)
      .flatMap(triples)
      .map(([x, y]) => Math.hypot(x - far, y + far));
    assert.ok(radii.filter((radius) => Math.abs(radius - 1.5) < 1e-3).length > 16);
  });

  it("shows a discontinuous cubic on straight triangles as a cubic", () => {
    const cells = grid(2, 2);
    const cubic: Formula = (x, y) => x ** 3 - 2 * x * y * y;
    const fine = lagrangeNodes(cells, 3);
    const values = Float64Array.from(fine.nodes, (node) => cubic(...triples(fine.points)[node]));
    const fields: Field[] = [
      { kind: "element-node", name: "u", components: 1, steps: [{ index: 0, time: 0, values: [values] }] },
    ];
    assert.ok(assertShows(sceneOf({ ...asMesh(cells), fields }), cubic) > 10 * cells.count);
  });

  it("takes values on the corners of second-order cells as linear", () => {
    const cells = grid(2, 2, 2);
    const onCorners: Formula = (x, y) => ((2 * x) % 1 || (2 * y) % 1 ? NaN : x + y);
    assertShows(sceneOf({ ...asMesh(cells), fields: [nodal(cells.points, onCorners)] }), (x, y) => x + y);
  });

  it("cuts between whole elements, and closes the cut", () => {
    const scene = sceneOf(asMesh(grid(3, 4)));
    close(drawn(scene).area, 6);
    const { area, owners } = drawn(scene, { cut: { axis: "x", normal: [-1, 0, 0], share: 0.25 } });
    close(area, 3);
    assert.ok(owners.every((element) => centreOf(scene, element)[0] > 0.75));
  });

  it("lets a labelled face stand for the solid's, and shows it alone when the solid is hidden", async () => {
    const scene = await loadScene("a.msh", mshText("0 0 0, 1 0 0, 0 1 0, 0 0 1", "2 7 1: 1 2 3, 4 8 1: 1 2 3 4"));
    const tagsShown = (...hidden: string[]) =>
      drawn(scene, { hidden })
        .owners.map((element) => scene.tags[element])
        .sort();
    assert.deepEqual(tagsShown(), [1, 2, 2, 2]);
    assert.deepEqual(tagsShown("2 7"), [2, 2, 2, 2]);
    assert.deepEqual(tagsShown("3 8"), [1]);
  });
});

describe("a scene", () => {
  const square = mshText("0 0, 1 0, 1 1, 0 0.2", "1 5 1: 1 2, 2: 1 2 3, 2: 1 3 4");

  it("knows the line of each element and node, and its worst element", async () => {
    const scene = await loadScene("a.msh", square, { allowStretching: false });
    const lineOf = (text: string) => square.split("\n").indexOf(text) + 1;
    const [worst] = worstElements(scene, 1);
    assert.equal(scene.tags[worst], 3);
    assert.deepEqual(atLine(scene, lineOf("3 2 2 1 1 1 3 4")).elements, [worst]);
    assert.equal(atLine(scene, lineOf("2 1 0 0")).node, 1);
  });

  it("holds what can be read of a broken file, and says so", async () => {
    const scene = await loadScene("a.msh", square.replace("1 3 4", "1 3 9"));
    assert.deepEqual([...scene.tags], [2, 1]);
    assert.match(scene.notes[0], /as far as it can be read.*node 9/);
    await assert.rejects(loadScene("a.msh", "hello"), { name: "InputError" });
  });

  it("has the ellipses of the file's own metric", async () => {
    const scene = await loadScene("a.msh", square + nodeData("metric", Array(4).fill("4 0 0 0 100 0 0 0 1")));
    const lengths = [...scene.measures.ellipsoids!.subarray(0, 6)].map((entry) => Math.sqrt(entry) * Math.SQRT2);
    [0.5, 0, 0.1, 0, 0, 0].forEach((wanted, i) => close(lengths[i], wanted));
  });

  it("estimates errors on request, or says why it cannot", async () => {
    const estimate = (options: object) => loadScene("a.msh", textOf(asMesh(grid(2, 4))), { estimate: true, options });
    assert.ok((await estimate({ function: ["x^2"] })).measures.errors![0] > 0);
    assert.match((await estimate({ field: ["p"] })).notes[0], /no field p/);
  });

  it("has the histograms of the report, whatever the order of the written cells", async () => {
    const { mesh, figures, after } = await adaptMesh(
      asMesh(grid(2, 8)),
      settleOptions({ function: ["tanh(9*(x-y))"], passes: 1 }),
      { progress: SILENT },
    );
    const [block] = mesh.blocks.filter(({ type }) => type.dim === 2);
    block.nodes = Int32Array.from(triples(block.nodes).reverse().flat());
    const { distributions, quality } = buildScene({ mesh, notes: [] }, after).measures;
    assert.deepEqual(
      distributions.map(({ counts }) => counts),
      [figures.after.qualities.counts, figures.after.lengths.counts],
    );
    assert.equal(Math.min(...quality.filter(Number.isFinite)), figures.after.worstQuality);
    const { counts, bins } = distributions[1];
    counts.forEach((count, bin) =>
      assert.equal(
        bins.some((mask) => mask & (1 << bin)),
        count > 0,
      ),
    );
  });

  it("of a geometry has its entities, their tags and their lines, and the mesh", async () => {
    const script =
      "Point(1) = {0, 0, 0, 0.3};\nPoint(2) = {1, 0, 0, 0.3};\nPoint(7) = {0, 1, 0, 0.3};\nLine(1) = {1, 2};\nCircle(5) = {2, 1, 7};\nLine(3) = {7, 1};\nCurve Loop(1) = {1, 5, 3};\nPlane Surface(4) = {1};\n";
    const scene = await loadScene("a.geo", script);
    assert.equal(
      scene.labels
        .map(({ dim, text }) => `${dim}:${text}`)
        .sort()
        .join(" "),
      "0:1 0:2 0:7 1:1 1:3 1:5 2:4",
    );
    for (const element of atLine(scene, 5).elements) close(Math.hypot(...triples(outlineOf(scene, element)[0])[1]), 1);
    assert.deepEqual(drawn(scene).owners, atLine(scene, 8).elements);
    close(drawn(scene).area, Math.PI / 4, 0.02);
    assert.deepEqual((await loadScene("a.geo", "")).batches, []);
  });
});
