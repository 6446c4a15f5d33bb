// Random meshes cut from a grid: holes, notches, materials, embedded features and quadrilaterals, then bent and moved.
import { elementType, simplexType, type ElementType } from "../../server/src/mesh/elementTypes.js";
import { consecutiveTags, emptyMesh, type Mesh } from "../../server/src/mesh/mesh.js";
import { referenceSimplex } from "../../server/src/mesh/reference.js";
import { grid, type PointMap } from "../support/grids.js";
import type { Dice } from "./dice.js";

export interface Domain {
  mesh: Mesh;
  dim: number;
  order: number;
  /** Triangles in a plane of constant z. */
  planar: boolean;
  /** Every boundary and interface is made of planes. */
  flat: boolean;
  hasQuadrilaterals: boolean;
  /** Coordinates are these offsets plus the scale times numbers near 1. */
  scale: number;
  offset: number[];
}

export const GROUPS = { matrix: 1, inclusion: 2, inlet: 3, wall: 4, interface: 5, wire: 6, probe: 7, layer: 8 };

export function randomBlocks(dice: Dice, dim: number): Domain {
  const n = dim === 2 ? dice.integer(3, 12) : dice.integer(2, 5);
  const order = dice.pick(1, 1, 1, 2, dim === 2 ? 3 : 2);
  const cells = grid(dim, n, order);
  const perBox = cells.count / n ** dim;
  const randomRange = () => {
    const low = Array.from({ length: dim }, () => dice.integer(0, n - 1));
    const high = low.map((start) => start + dice.integer(1, Math.ceil(n / 2)));
    return (box: number) =>
      low.every((start, axis) => start <= digit(box, axis, n) && digit(box, axis, n) < high[axis]);
  };
  const holes = Array.from({ length: n > 2 ? dice.integer(0, 2) : 0 }, randomRange);
  const inclusion = dice.chance(0.5) ? randomRange() : () => false;
  const hasQuadrilaterals = dim === 2 && order === 1 && dice.chance(0.15);

  const elements = new Map<string, { type: ElementType; group: number; nodes: number[] }>();
  const add = (type: ElementType, group: number, nodes: Iterable<number>) => {
    const key = `${type.dim} ${group} ${type.id}`;
    if (!elements.has(key)) elements.set(key, { type, group, nodes: [] });
    elements.get(key)!.nodes.push(...nodes);
  };
  const sideOf = (cell: number, corners: number[]) =>
    Array.from(referenceSimplex(dim, order).sideNodes(corners), (node) => cells.nodes[cell * cells.width + node]);
  const facets = new Map<string, { nodes: number[]; groups: number[] }>();
  const simplices: number[] = [];
  for (let cell = 0; cell < cells.count; cell++) {
    const box = Math.floor(cell / perBox);
    if (holes.some((hole) => hole(box)) && box !== n ** dim - 1) continue;
    const group = hasQuadrilaterals && box < n ? GROUPS.layer : inclusion(box) ? GROUPS.inclusion : GROUPS.matrix;
    if (group !== GROUPS.layer) {
      add(simplexType(dim, order), group, cells.nodes.subarray(cell * cells.width, (cell + 1) * cells.width));
      simplices.push(cell);
    } else if (cell % 2) add(elementType("quadrilateral", 1), group, [box, box + 1, box + n + 2, box + n + 1]);
    for (const corners of OUTWARD[dim]) {
      const nodes = sideOf(cell, corners);
      const key = nodes.slice(0, dim).toSorted().join();
      const facet = facets.get(key) ?? { nodes, groups: [] };
      facets.set(key, { nodes: group === GROUPS.inclusion ? nodes : facet.nodes, groups: [...facet.groups, group] });
    }
  }

  const labelled = dice.chance(0.8);
  for (const { nodes, groups } of labelled ? facets.values() : []) {
    const atInlet = nodes.every((node) => cells.points[3 * node] === 0);
    if (groups.length === 1) add(simplexType(dim - 1, order), atInlet ? GROUPS.inlet : GROUPS.wall, nodes);
    else if (groups[0] !== groups[1] && groups.includes(GROUPS.inclusion))
      add(simplexType(dim - 1, order), GROUPS.interface, nodes);
  }
  if (dice.chance(0.25)) add(simplexType(1, order), GROUPS.wire, sideOf(dice.pick(...simplices), [0, dim]));
  if (dice.chance(0.25)) add(simplexType(0, 1), GROUPS.probe, sideOf(dice.pick(...simplices), [0]));

  const { bend, flat, planar } = randomBend(dice, dim, n);
  const scale = dice.chance(0.3) ? dice.logBetween(1e-9, 1e9) : 1;
  const offset = [0, 1, 2].map(() => (dice.chance(0.15) ? scale * dice.logBetween(1, 1e5) : 0));
  const used = [...new Set([...elements.values()].flatMap(({ nodes }) => nodes))];
  const numbers = new Map(used.map((node, number) => [node, number]));
  const points = used.flatMap((node) => {
    const [x, y, z] = cells.points.subarray(3 * node);
    return bend(x, y, z).map((value, axis) => offset[axis] + scale * value);
  });
  const mesh = { ...emptyMesh(), points: Float64Array.from(points), nodeTags: consecutiveTags(used.length) };
  let tag = 1;
  for (const { type, group, nodes } of elements.values()) {
    const tags = consecutiveTags(nodes.length / type.width, tag);
    tag += tags.length;
    mesh.blocks.push({
      type,
      entity: mesh.entities.length,
      tags,
      nodes: Int32Array.from(nodes, (k) => numbers.get(k)!),
    });
    mesh.entities.push({ dim: type.dim, tag: group, groups: [group], bounds: [] });
    mesh.groupNames.push({ dim: type.dim, tag: group, name: Object.keys(GROUPS)[group - 1] });
  }
  return { mesh, dim, order, planar, flat, hasQuadrilaterals, scale, offset };
}

const OUTWARD: Record<number, number[][]> = {
  2: ["01", "12", "20"].map((side) => [...side].map(Number)),
  3: ["021", "013", "123", "032"].map((side) => [...side].map(Number)),
};

const digit = (box: number, axis: number, n: number) => Math.floor(box / n ** axis) % n;

function randomBend(dice: Dice, dim: number, n: number): { bend: PointMap; flat: boolean; planar: boolean } {
  const kind = dice.pick("box", "box", "sheared", "graded", "arc", "wavy", dim === 2 ? "shell" : "twisted");
  const [amount, turn] = [dice.between(0.3, 1), dice.between(0, 2 * Math.PI)];
  const turned = (x: number, y: number, z: number, by = turn) => [
    x * Math.cos(by) - y * Math.sin(by),
    x * Math.sin(by) + y * Math.cos(by),
    z,
  ];
  // No turn between neighbouring sides comes near the ridge angle.
  const sweep = amount * Math.min(3, 0.4 * n);
  const bends: Record<string, PointMap> = {
    box: (x, y, z) => [x, y, z],
    sheared: (x, y, z) => turned(3 * amount * x + 0.5 * amount * y, y + 0.3 * z, z),
    graded: (x, y, z) =>
      [x, y ** (1 + 2 * amount) + 0.05 * y, z].map((value, axis) => (axis === 1 ? value / 1.05 : value)),
    arc: (x, y, z) => turned(0.4 + 0.6 * x, 0, z, sweep * y),
    wavy: (x, y, z) => turned(x, y + 0.08 * amount * Math.sin(2 * sweep * x), z),
    shell: (x, y) => [x, y, 0.3 * amount * Math.sin(sweep * x) * Math.cos(sweep * y)],
    twisted: (x, y, z) => turned(x - 0.5, y - 0.5, z, 0.25 * sweep * z),
  };
  return { bend: bends[kind], flat: kind === "box" || kind === "sheared", planar: dim === 2 && kind !== "shell" };
}
