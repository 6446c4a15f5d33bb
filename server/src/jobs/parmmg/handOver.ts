import { tableOf } from "../../mesh/classify/sideTable.js";
import type { Complex } from "../../mesh/complex.js";
import { simplexType } from "../../mesh/elementTypes.js";
import { consecutiveTags, emptyMesh, type ElementBlock, type Entity, type Mesh } from "../../mesh/mesh.js";
import { TENSOR } from "../../numeric/tensor.js";
import { IntList } from "../../support/arrays.js";
import { REQUIRED, WITHHELD, type Shares } from "./shares.js";

const NO_PATCH = -1;

/** A complex in Mmg's terms: patch p has the reference p + 1, and every curve is a ridge. */
export function handOver(
  complex: Complex,
  { fates, walls }: Shares,
  metric: Float64Array,
): { mesh: Mesh; metric: Float64Array } {
  const numbers = new Int32Array(complex.points.length / 3).fill(-1);
  const used = new IntList();
  const entities: Entity[] = [];
  const lists = new Map<number, { entity: number; nodes: IntList }>();
  const add = (dim: number, patch: number, required: boolean, corners: ArrayLike<number>, at: number): void => {
    const key = 2 * patch + Number(required);
    let list = lists.get(key);
    if (!list) {
      lists.set(key, (list = { entity: entities.length, nodes: new IntList() }));
      entities.push({ dim, tag: patch + 1, groups: [], bounds: [], sharp: dim < 2, required });
    }
    for (let i = 0; i <= dim; i++) {
      const point = corners[at + i];
      if (numbers[point] < 0) {
        numbers[point] = used.length;
        used.push(point);
      }
      list.nodes.push(numbers[point]);
    }
  };
  for (const { dim, width, nodes, labels } of complex.simplices.toReversed()) {
    fates[dim].forEach((fate, simplex) => {
      if (fate !== WITHHELD) add(dim, labels[simplex], fate === REQUIRED, nodes, simplex * width);
    });
  }
  const features = tableOf(complex.simplices[2]);
  for (let at = 0; at < walls.length; at += 3) if (features.find(walls, at) < 0) add(2, NO_PATCH, true, walls, at);

  let tag = 1;
  const blocks = [...lists.values()].map(({ entity, nodes }): ElementBlock => {
    const type = simplexType(entities[entity].dim, 1);
    const tags = consecutiveTags(nodes.length / type.width, tag);
    tag += tags.length;
    return { type, entity, nodes: nodes.toArray(), tags };
  });
  const points = withRows(new Float64Array(0), complex.points, 3, used);
  return {
    mesh: { ...emptyMesh(), points, nodeTags: consecutiveTags(used.length), blocks, entities },
    metric: withRows(new Float64Array(0), metric, TENSOR, used),
  };
}

/** `start`, and then these rows of the table. */
export function withRows(start: Float64Array, table: Float64Array, width: number, rows: IntList): Float64Array {
  const all = new Float64Array(start.length + width * rows.length);
  all.set(start);
  for (let row = 0, to = start.length; row < rows.length; row++)
    for (let i = 0; i < width; i++) all[to++] = table[width * rows.items[row] + i];
  return all;
}
