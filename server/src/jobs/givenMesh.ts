// A mesh from a caller of the library has passed through no reader, so nothing has checked it yet.
import { types } from "node:util";
import type { ElementField, Field } from "../field/field.js";
import { firstBareNode } from "../formats/views.js";
import { elementTypeById } from "../mesh/elementTypes.js";
import type { ElementBlock, Entity, Mesh, PeriodicLink } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";

/** Refuses a mesh whose arrays do not fit each other, and names the first fault by its property. */
export function checkArrays(mesh: Mesh): void {
  need(typeof mesh === "object" && mesh !== null, "mesh", "must be an object");
  const { points, nodeTags, nodeReferences } = mesh;
  checkTags(nodeTags, "mesh.nodeTags");
  checkLength(doubles(points, "mesh.points"), "mesh.points", nodeTags.length, "nodeTags", 3);
  checkEach(points, "mesh.points", Number.isFinite, "a finite number");
  if (nodeReferences)
    checkLength(integers(nodeReferences, "mesh.nodeReferences"), "mesh.nodeReferences", nodeTags.length, "nodes", 1);
  checkList(mesh.entities, "mesh.entities", checkEntity);
  checkList(mesh.blocks, "mesh.blocks", (block, path) => checkBlock(block, path, mesh));
  checkList(mesh.groupNames, "mesh.groupNames", (group, path) => {
    checkDimAndTag(group, path);
    need(typeof group.name === "string", `${path}.name`, "must be a string");
  });
  checkList(mesh.periodic, "mesh.periodic", (link, path) => checkLink(link, path, nodeTags.length));
  checkList(mesh.fields, "mesh.fields", (field, path) => checkField(field, path, mesh));
}

/** Holds the fields to what a reader leaves: each value is finite, or NaN throughout. Warns of gaps, as it does. */
export function checkValues(mesh: Mesh, progress: Progress): void {
  mesh.fields.forEach(({ name, components, steps }, field) =>
    steps.forEach(({ values }, step) => {
      const path = `mesh.fields[${field}].steps[${step}].values`;
      if (Array.isArray(values))
        return values.forEach((own, block) => own && checkFinite(own, `${path}[${block}]`, components));
      checkFinite(values, path, components);
      const bare = firstBareNode(mesh, values, components);
      if (bare !== undefined)
        progress.warn(`field "${name}" covers only some nodes: ${path}[${bare * components}] is NaN`);
    }),
  );
}

function checkFinite(values: Float64Array, path: string, components: number): void {
  checkEach(values, path, (value) => Math.abs(value) !== Infinity, "a finite number, or NaN for no value");
  const isAlike = (value: number, at: number): boolean =>
    Number.isNaN(value) === Number.isNaN(values[at - (at % components)]);
  checkEach(values, path, isAlike, "NaN only together with the other components of its value");
}

function checkEntity(entity: Entity, path: string): void {
  checkDimAndTag(entity, path);
  for (const key of ["groups", "bounds"] as const) {
    need(Array.isArray(entity[key]), `${path}.${key}`, "must be an array");
    checkEach(entity[key], `${path}.${key}`, Number.isInteger, "a whole number");
  }
}

function checkBlock({ type, entity, nodes, tags }: ElementBlock, path: string, { entities, nodeTags }: Mesh): void {
  // By its contents, as a mesh that was posted to a worker has copies of the types.
  const known = elementTypeById(type?.id);
  const isKnown = known && Object.entries(known).every(([key, value]) => type[key as keyof typeof type] === value);
  need(isKnown, `${path}.type`, "must be one that elementType gives");
  need(
    entities[entity],
    `${path}.entity`,
    `is ${entity}, and must be an index below ${entities.length} into mesh.entities`,
  );
  const { dim } = entities[entity];
  need(dim === type.dim, `${path}.entity`, `has the dimension ${dim}, and a ${type.shape} has ${type.dim}`);
  checkTags(tags, `${path}.tags`);
  checkLength(integers(nodes, `${path}.nodes`), `${path}.nodes`, tags.length, "tags", type.width);
  checkNodes(nodes, `${path}.nodes`, nodeTags.length);
}

function checkLink(link: PeriodicLink, path: string, nodeCount: number): void {
  const { masterTag, affine, pairs } = link;
  checkDimAndTag(link, path);
  need(Number.isInteger(masterTag), `${path}.masterTag`, "must be a whole number");
  need(integers(pairs, `${path}.pairs`).length % 2 === 0, `${path}.pairs`, "must have an even length");
  checkNodes(pairs, `${path}.pairs`, nodeCount);
  if (!affine) return;
  checkLength(affine, `${path}.affine`, 4, "rows", 4);
  checkEach(affine, `${path}.affine`, Number.isFinite, "a finite number");
}

function checkField(field: Field, path: string, { nodeTags, blocks }: Mesh): void {
  const { kind, name, components } = field;
  need(
    ["node", "element", "element-node"].includes(kind),
    `${path}.kind`,
    'must be "node", "element" or "element-node"',
  );
  need(typeof name === "string", `${path}.name`, "must be a string");
  need(Number.isInteger(components) && components > 0, `${path}.components`, "must be a whole number of at least 1");
  checkList<Field["steps"][number]>(field.steps, `${path}.steps`, ({ index, time, values }, step) => {
    need(Number.isInteger(index), `${step}.index`, "must be a whole number");
    need(typeof time === "number", `${step}.time`, "must be a number");
    const own = `${step}.values`;
    if (field.kind === "node") checkLength(doubles(values, own), own, nodeTags.length, "nodes", components);
    else checkOnElements(values, own, field, blocks);
  });
  need(field.steps.length, `${path}.steps`, "must have at least one step");
}

function checkOnElements(
  given: unknown,
  path: string,
  { kind, components }: ElementField,
  blocks: ElementBlock[],
): void {
  need(Array.isArray(given) && given.length <= blocks.length, path, "must be an array with an entry for each block");
  given.forEach((values: unknown, block) => {
    if (values === undefined) return;
    const [own, count] = [`${path}[${block}]`, blocks[block].tags.length];
    const { length } = doubles(values, own);
    const nodes = kind === "element" || !count ? 1 : Math.max(1, Math.round(length / (count * components)));
    checkLength({ length }, own, count, "elements", nodes * components);
  });
}

function checkDimAndTag({ dim, tag }: { dim: number; tag: number }, path: string): void {
  need([0, 1, 2, 3].includes(dim), `${path}.dim`, "must be 0, 1, 2 or 3");
  need(Number.isInteger(tag), `${path}.tag`, "must be a whole number");
}

function checkTags(tags: unknown, path: string): void {
  checkEach(doubles(tags, path), path, Number.isInteger, "a whole number");
}

function checkNodes(nodes: Int32Array, path: string, count: number): void {
  checkEach(nodes, path, (node) => node >= 0 && node < count, `the index of a node, from 0 to ${count - 1}`);
}

function checkLength({ length }: { length: number }, path: string, count: number, of: string, each: number): void {
  need(length === count * each, path, `has ${length} numbers, and must have ${each} for each of the ${count} ${of}`);
}

function checkEach(
  numbers: ArrayLike<number>,
  path: string,
  isSound: (value: number, at: number) => boolean,
  wanted: string,
): void {
  for (let at = 0; at < numbers.length; at++)
    if (!isSound(numbers[at], at)) throw new InputError(`${path}[${at}] is ${numbers[at]}, and must be ${wanted}`);
}

function checkList<Item>(list: readonly Item[], path: string, check: (item: Item, path: string) => void): void {
  need(Array.isArray(list), path, "must be an array");
  for (const [index, item] of list.entries()) {
    need(typeof item === "object" && item !== null, `${path}[${index}]`, "must be an object");
    check(item, `${path}[${index}]`);
  }
}

function doubles(array: unknown, path: string): Float64Array {
  need(types.isFloat64Array(array), path, "must be a Float64Array");
  return array;
}

function integers(array: unknown, path: string): Int32Array {
  need(types.isInt32Array(array), path, "must be an Int32Array");
  return array;
}

function need(holds: unknown, path: string, complaint: string): asserts holds {
  if (!holds) throw new InputError(`${path} ${complaint}`);
}
