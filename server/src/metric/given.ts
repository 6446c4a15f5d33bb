import type { Field } from "../field/field.js";
import type { Mesh } from "../mesh/mesh.js";
import { isPlanar, type SimplexMesh } from "../mesh/simplexMesh.js";
import { isPositiveDefinite, setIsotropic, TENSOR } from "../numeric/tensor.js";
import { InputError } from "../support/errors.js";
import { settleNormals } from "./limits.js";

/** Where the entries of a tensor stand among a view's components, by their number. Nine may be unsymmetric. */
const ENTRIES: Record<number, number[][] | undefined> = {
  3: [[0], [1], [2], [], [], []],
  4: [[0], [1, 2], [3], [], [], []],
  6: [[0], [1], [2], [3], [4], [5]],
  9: [[0], [1, 3], [4], [2, 6], [5, 7], [8]],
};

/** Whether a view with so many components can be sizes or tensors. */
export function fitsMetric(components: number, planar: boolean): boolean {
  return components === 1 || (components in ENTRIES && (components >= 6 || planar));
}

/** The tensors of a view that fits, unchecked: 0 for a size that is not positive, and NaN where it has no value. */
export function viewTensors(values: Float64Array, components: number, planar: boolean, count: number): Float64Array {
  const entries = ENTRIES[components];
  const metric = new Float64Array(TENSOR * count);
  for (let from = 0, at = 0; at < metric.length; from += components, at += TENSOR) {
    if (!entries) setIsotropic(metric, at, values[from] <= 0 ? 0 : values[from] ** -2);
    else {
      for (let i = 0; i < TENSOR; i++) {
        const places = entries[i];
        for (let k = 0; k < places.length; k++) metric[at + i] += values[from + places[k]] / places.length;
      }
      if (planar) metric[at + 3] = metric[at + 4] = 0;
      if (planar) metric[at + 5] = 1;
    }
  }
  return metric;
}

/** The metric that the last step of a view gives: a size or a tensor at each corner of the cells. */
export function givenMetric(mesh: Mesh, cells: SimplexMesh, field: Field): Float64Array {
  const { name, components } = field;
  const planar = isPlanar(cells);
  const values = field.kind === "node" ? field.steps.at(-1)?.values : undefined;
  if (!values) throw new InputError(`the metric ${name} must be given at the nodes, not on the elements`);
  if (!fitsMetric(components, planar)) {
    throw new InputError(`the metric ${name} has ${components} components: it needs 1 (a size) or 9 (a tensor)`);
  }
  const pointCount = cells.points.length / 3;
  const isCorner = new Uint8Array(pointCount);
  for (let at = 0; at < cells.nodes.length; at += cells.width)
    for (let i = 0; i <= cells.dim; i++) isCorner[cells.nodes[at + i]] = 1;

  const metric = viewTensors(values, components, planar, pointCount);
  const [missing, wrong]: number[][] = [[], []];
  for (let p = 0, at = 0; p < pointCount; p++, at += TENSOR) {
    const from = p * components;
    if (isPositiveDefinite(metric, at)) continue;
    if (isCorner[p])
      (values[from] === undefined || Number.isNaN(values[from]) ? missing : wrong).push(mesh.nodeTags[p]);
    setIsotropic(metric, at, 1);
  }
  if (missing.length) throw new InputError(`the metric ${name} has no value at ${listed(missing)}`);
  if (wrong.length)
    throw new InputError(`the metric ${name} is not positive${components > 1 ? " definite" : ""} at ${listed(wrong)}`);
  return planar ? settleNormals(metric) : metric;
}

function listed(tags: number[]): string {
  if (tags.length === 1) return `vertex ${tags[0]}`;
  const shown = tags.length > 6 ? [...tags.slice(0, 5), `${tags.length - 5} more`] : tags;
  return `vertices ${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}
