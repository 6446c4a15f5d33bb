import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Field } from "../../server/src/field/field.js";
import { saveMesh } from "../../server/src/jobs/files.js";
import type { Mesh } from "../../server/src/mesh/mesh.js";
import { asMesh, grid } from "../support/grids.js";
import { MSH_2, MSH_4, mshText } from "../support/mshText.js";
import { ROOT } from "./host.js";

export const ODD_NAMES = { group: "<script>alert(1)</script>", field: "$(x) <b>u</b>" };

/** Its third triangle, on line 16, is inverted. */
export const FAULTY = mshText("0 0, 1 0, 1 1, 0 1, 0.4 0.6", "2: 1 2 5, 2: 2 3 5, 2: 4 3 5, 2: 4 1 5");

const DISC = `Point(1) = {0, 0, 0, 0.3};
Point(2) = {1, 0, 0, 0.3};
Point(3) = {-0.6, 0.8, 0, 0.3};
Point(4) = {-0.6, -0.8, 0, 0.3};
Circle(1) = {2, 1, 3};
Circle(2) = {3, 1, 4};
Circle(3) = {4, 1, 2};
Curve Loop(1) = {1:3};
Plane Surface(1) = {1};
`;

function front(name: string, { points, nodeTags }: Mesh, across: number): Field {
  const values = nodeTags.map((_, node) => Math.tanh(8 * (points[3 * node + across] - 0.5)));
  return { kind: "node", name, components: 1, steps: [{ index: 0, time: 0, values }] };
}

/** The files that the tests in VS Code work on. */
export function fillWorkspace(folder: string): void {
  const at = (name: string) => join(folder, name);
  const [square, cube] = [asMesh(grid(2, 12)), asMesh(grid(3, 4))];
  copyFileSync(join(ROOT, "examples/wake.msh"), at("wake.msh"));
  writeFileSync(at("faulty.msh"), FAULTY);
  writeFileSync(at("disc.geo"), DISC);
  saveMesh(at("square.msh"), { ...square, fields: [front("u", square, 0)] }, MSH_2);
  const groupNames = [{ dim: 2, tag: 1, name: ODD_NAMES.group }];
  saveMesh(
    at("names.msh"),
    { ...square, groupNames, fields: [front("u", square, 0), front(ODD_NAMES.field, square, 1)] },
    MSH_4,
  );
  cube.blocks[0].nodes.subarray(0, 2).reverse();
  saveMesh(at("binary cubé.msh"), cube, { kind: "msh", version: "4.1", binary: true });
}
