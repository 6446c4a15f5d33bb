// The entities, nodes and elements of MSH 4, which come in a block for each entity.
import type { Entity } from "../../mesh/mesh.js";
import type { MshFile } from "./file.js";

export function readEntities(file: MshFile, partitioned: boolean): void {
  const { input } = file;
  const isOld = file.format.version === "4.0";
  const partitionCount = (): number => (isOld ? input.int() : input.size());
  file.startData();
  if (partitioned) {
    partitionCount();
    const ghosts = input.ints(2 * partitionCount(), "numbers for ghost entities");
    for (let at = 0; at < ghosts.length; at += 2) file.ghostTags.add(ghosts[at]);
  }
  const counts = [0, 1, 2, 3].map(() => input.counted(input.size(), "entities", 5));
  counts.forEach((count, dim) => {
    for (let i = 0; i < count; i++) {
      const entity: Entity = { dim, tag: input.int(), groups: [], bounds: [] };
      if (partitioned) {
        const [parentDim, parentTag] = [file.dimension(), input.int()];
        entity.partition = { parentDim, parentTag, partitions: input.ints(partitionCount(), "partitions") };
      }
      const box = input.reals(dim === 0 && !isOld ? 3 : 6);
      if (box.every(Number.isFinite)) entity.box = box.length === 3 ? [...box, ...box] : box;
      const groups = input.ints(input.size(), "physical groups for one entity");
      const foreign = groupsOfHigherParent(file, entity);
      entity.groups = [...new Set(groups.map(Math.abs))].filter((group) => group !== 0 && !foreign.includes(group));
      if (groups.some((group) => group <= 0 || foreign.includes(group))) entity.listedGroups = groups;
      if (dim > 0) entity.bounds = input.ints(input.size(), "bounds for one entity");
      Object.assign(file.elements.entities[entityIndex(file, dim, entity.tag)], entity);
    }
  });
}

/** Gmsh gives a cut between partitions the tags of the groups that it runs through, which in its dimension are others. */
function groupsOfHigherParent({ elements }: MshFile, { dim, partition }: Entity): number[] {
  if (!partition || partition.parentDim <= dim) return [];
  return elements.entityWith(`${partition.parentDim} ${partition.parentTag}`)?.groups ?? [];
}

export function readNodeBlocks(file: MshFile): void {
  const { input, reading, nodes } = file;
  const isOld = file.format.version === "4.0";
  const { blocks, announced, header } = readTotals(file, "nodes");
  nodes.expect(announced, 4);
  let found = 0;
  for (let block = 0; block < blocks; block++) {
    const { dim } = readOwner(file);
    const parameters = input.int() ? dim : 0;
    const count = input.counted(input.size(), "nodes", 4);
    const tags = new Float64Array(isOld ? 0 : count);
    for (let i = 0; i < tags.length; i++) tags[i] = input.size();
    for (let i = 0; i < count; i++) {
      const mark = reading.startRecord();
      nodes.read(isOld ? input.int() : tags[i], mark);
      for (let k = 0; k < parameters; k++) input.real();
      reading.endRecord(mark, (isOld ? 4 : 3) + parameters);
    }
    found += count;
  }
  file.checkCount(found, announced, "nodes", header);
}

export function readElementBlocks(file: MshFile): void {
  const { input, reading, elements } = file;
  const wide = file.format.version === "4.1";
  const { blocks, announced, header } = readTotals(file, "elements");
  let found = 0;
  for (let index = 0; index < blocks; index++) {
    const { dim, tag } = readOwner(file);
    const type = file.elementType(input.int());
    if (type.dim !== dim) input.fail("bad-dimension", `a ${type.shape} cannot lie on an entity of dimension ${dim}`);
    const block = elements.blockFor(entityIndex(file, dim, tag), type);
    const count = input.size();
    elements.expect(block, count);
    for (let i = 0; i < count; i++) {
      const mark = reading.startRecord();
      elements.read(block, wide ? input.size() : input.int(), mark, wide);
      reading.endRecord(mark, 1 + type.width);
    }
    found += count;
  }
  file.checkCount(found, announced, "elements", header);
}

function readTotals(file: MshFile, what: string): { blocks: number; announced: number; header: number } {
  const { input } = file;
  file.startData();
  const header = file.reading.startRecord();
  const blocks = input.counted(input.size(), `blocks of ${what}`, 4);
  const announced = input.size();
  // The least and the greatest tag are only hints.
  if (file.format.version === "4.1") for (let i = 0; i < 2; i++) input.size();
  return { blocks, announced, header };
}

function readOwner(file: MshFile): { dim: number; tag: number } {
  if (file.format.version === "4.1") return { dim: file.dimension(), tag: file.input.int() };
  return { tag: file.input.int(), dim: file.dimension() };
}

/** $Entities is optional, so an entity exists as soon as it is named. */
function entityIndex(file: MshFile, dim: number, tag: number): number {
  return file.elements.entityFor(`${dim} ${tag}`, { dim, tag, groups: [], bounds: [] });
}
