import { IntList } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { SHAPES, type ElementType } from "../elementTypes.js";
import type { ElementBlock, Mesh } from "../mesh.js";
import { repeatsCorner, type Cells } from "./cells.js";
import { Claims } from "./claims.js";
import { hostOf, runAgainst } from "./sides.js";
import { SideTable } from "./sideTable.js";

/** The sides of one dimension that are known so far to be features. */
export interface Features {
  sides: SideTable;
  claims: Claims;
  /** Those that must stay as they are, whatever their entity. */
  frozen: IntList;
}

/**
 * Sorts the elements that are not cells. A simplex that is a side of a cell becomes a feature. Any other element is
 * passive: it stays as it is, and so must all that it shares with the cells.
 */
export function findLabelledSides(mesh: Mesh, cells: Cells): { features: Features[]; passive: ElementBlock[] } {
  const { simplices, around } = cells;
  const features = Array.from({ length: simplices.dim }, (_, dim) => ({
    sides: new SideTable(dim),
    claims: new Claims(),
    frozen: new IntList(),
  }));
  const passive: ElementBlock[] = [];
  for (const block of mesh.blocks) {
    const { type, nodes, entity } = block;
    const { dim, width } = type;
    if (type.simplex && dim >= simplices.dim) continue;
    const left = new IntList();
    for (let e = 0; e < block.tags.length; e++) {
      if (
        !type.simplex ||
        repeatsCorner(nodes, e * width, dim) ||
        hostOf(simplices, around, nodes, e * width, dim) < 0
      ) {
        left.push(e);
        continue;
      }
      const { sides, claims } = features[dim];
      const side = sides.add(nodes, e * width);
      claims.add(side, entity, runAgainst(nodes, e * width, sides.corners.items, side * (dim + 1), dim));
    }
    if (left.length) passive.push(left.length === block.tags.length ? block : partOf(block, left.toArray()));
  }
  for (const block of passive) freezeSharedSides(block, cells, features);
  return { features, passive };
}

function partOf(block: ElementBlock, elements: Int32Array): ElementBlock {
  const { width } = block.type;
  const nodes = new Int32Array(elements.length * width);
  elements.forEach((e, k) => nodes.set(block.nodes.subarray(e * width, (e + 1) * width), k * width));
  return { ...block, nodes, tags: Float64Array.from(elements, (e) => block.tags[e]) };
}

function freezeSharedSides({ type, nodes, tags }: ElementBlock, cells: Cells, features: Features[]): void {
  const sides = simplexSides(type).filter((side) => side.length <= features.length);
  const masks = sides.map((side) => side.reduce((mask, corner) => mask | (1 << corner), 0));
  const corners = new Int32Array(3);
  const shared = new IntList();
  for (let e = 0; e < tags.length; e++) {
    shared.length = 0;
    for (let s = 0; s < sides.length; s++) {
      let covered = false;
      for (let k = 0; k < shared.length; k++) covered ||= (masks[s] & ~shared.items[k]) === 0;
      if (covered) continue;
      const dim = sides[s].length - 1;
      for (let i = 0; i <= dim; i++) corners[i] = nodes[e * type.width + sides[s][i]];
      if (repeatsCorner(corners, 0, dim) || hostOf(cells.simplices, cells.around, corners, 0, dim) < 0) continue;
      features[dim].frozen.push(features[dim].sides.add(corners));
      shared.push(masks[s]);
    }
  }
}

/** The triangles, edges and corners of an element, the largest first. */
function simplexSides({ shape, corners }: ElementType): (readonly number[])[] {
  const { faces, edges } = SHAPES[shape];
  return [...faces.filter((face) => face.length === 3), ...edges, ...Array.from({ length: corners }, (_, i) => [i])];
}

/** 1 for each entity that lies in one of these physical groups, which are given by name or else by tag. */
export function entitiesOfGroups(mesh: Mesh, groups: readonly string[]): Uint8Array {
  const chosen = new Uint8Array(mesh.entities.length);
  for (const wanted of groups) {
    const named = mesh.groupNames.filter(({ name }) => name === wanted);
    let found = named.length > 0;
    mesh.entities.forEach((entity, index) => {
      const within = named.length
        ? named.some(({ dim, tag }) => dim === entity.dim && entity.groups.includes(tag))
        : entity.groups.some((tag) => String(tag) === wanted);
      if (within) chosen[index] = 1;
      found ||= within;
    });
    if (!found) throw new InputError(`--keep: there is no physical group "${wanted}"; ${describeGroups(mesh)}`);
  }
  return chosen;
}

const MOST_LISTED = 20;

function describeGroups(mesh: Mesh): string {
  const names = new Map(mesh.groupNames.map(({ dim, tag, name }) => [`${dim} ${tag}`, `"${name}"`]));
  const all = [
    ...new Set(
      mesh.entities.flatMap(({ dim, groups }) => groups.map((tag) => names.get(`${dim} ${tag}`) ?? String(tag))),
    ),
  ];
  if (!all.length) return "the mesh has none";
  return `the mesh has ${all.slice(0, MOST_LISTED).join(", ")}${all.length > MOST_LISTED ? " and more" : ""}`;
}
