import { boundingBox, meshDimension, type Entity, type Mesh } from "../../mesh/mesh.js";

/**
 * The entities as MSH 4 needs them: each with a tag of its own and a box, and with every entity that is named. The
 * mesh's own come first, in their order.
 */
export function distinctEntities(mesh: Mesh): Entity[] {
  const entities = mesh.entities.map((entity) => ({ ...entity }));
  const known = new Set(entities.filter(({ partition }) => !partition).map(keyOf));
  const require = (dim: number, tag: number, groups: number[]): void => {
    if (known.size < known.add(keyOf({ dim, tag })).size) entities.push({ dim, tag, groups, bounds: [] });
  };
  for (const { partition, dim, groups } of mesh.entities) {
    if (partition) require(partition.parentDim, partition.parentTag, partition.parentDim === dim ? groups : []);
  }
  for (const entity of mesh.entities) known.add(keyOf(entity));
  for (const { dim, tag, masterTag } of mesh.periodic) for (const end of [tag, masterTag]) require(dim, end, []);
  if (!entities.length) require(Math.max(0, meshDimension(mesh)), 1, []);

  const highest = [0, 0, 0, 0];
  for (const { dim, tag } of entities) highest[dim] = Math.max(highest[dim], tag);
  const taken = new Set<string>();
  for (const entity of entities.toSorted((a, b) => Number(!!a.partition) - Number(!!b.partition))) {
    if (entity.tag < 0 || taken.has(keyOf(entity))) entity.tag = ++highest[entity.dim];
    taken.add(keyOf(entity));
  }
  for (const entity of entities) {
    entity.bounds = entity.bounds.filter((tag) => taken.has(keyOf({ dim: entity.dim - 1, tag: Math.abs(tag) })));
  }
  fitBoxes(mesh, entities);
  return entities;
}

function keyOf({ dim, tag }: Pick<Entity, "dim" | "tag">): string {
  return `${dim} ${tag}`;
}

function fitBoxes({ blocks, points }: Mesh, entities: Entity[]): void {
  const fitted = new Set<Entity>();
  const lastSeen = new Int32Array(points.length / 3).fill(-1);
  const own = new Int32Array(lastSeen.length);
  for (const [index, block] of blocks.entries()) {
    const entity = entities[block.entity];
    if (!block.nodes.length) continue;
    const { low, high } = boundingBox(points, own.subarray(0, gatherUnseen(block.nodes, lastSeen, index, own)));
    const box = (fitted.has(entity) && entity.box) || [...low, ...high];
    entity.box = box.map((end, i) => (i < 3 ? Math.min(end, low[i]) : Math.max(end, high[i - 3])));
    fitted.add(entity);
  }
}

function gatherUnseen(nodes: Int32Array, lastSeen: Int32Array, stamp: number, out: Int32Array): number {
  let count = 0;
  for (let at = 0; at < nodes.length; at++) {
    if (lastSeen[nodes[at]] !== stamp) out[count++] = nodes[at];
    lastSeen[nodes[at]] = stamp;
  }
  return count;
}
