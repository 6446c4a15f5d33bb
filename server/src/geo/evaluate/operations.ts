import { norm, type Vector } from "../../numeric/vector.js";
import { duplicate, move, removeUnused } from "../model/edits.js";
import {
  boundaryOf,
  boundingEntities,
  byTag,
  endOf,
  forward,
  startOf,
  type Entity,
  type Use,
} from "../model/entities.js";
import { Extrusion, type Sweep } from "../model/extrude.js";
import { dilation, reflection, rotation, translation, vectorOf, type Motion } from "../model/space.js";
import type { OPERATIONS } from "../syntax/forms.js";
import { isForm, type Node } from "../syntax/tree.js";
import { unevaluated, UNKNOWN, type Handler, type Machine, type Missing } from "./machine.js";
import { optionOf } from "./options.js";
import { QUADRILATERALS } from "./script.js";

/** The shapes of a block, for an operation whose numbering we know only for the built-in kernel. */
function builtInShapes(machine: Machine, block: Node, missing?: Missing): Use[] {
  const shapes = machine.shapes(block, missing);
  if (machine.model.occ || machine.script.unknown || shapes.some((use) => use.entity.occ)) throw UNKNOWN;
  return shapes;
}

/** Geometry.AutoCoherence = 2 also removes degenerate entities, which we do not follow. */
function mergesDuplicates({ script }: Machine): boolean {
  const setting = optionOf(script, "Geometry.AutoCoherence");
  if (setting > 1) throw UNKNOWN;
  return setting !== 0;
}

function transform(machine: Machine, motion: Motion, block: Node): Use[] {
  const shapes = builtInShapes(machine, block);
  move(
    machine.model,
    shapes.map((use) => use.entity),
    motion,
  );
  if (mergesDuplicates(machine)) machine.coherence.mergeDuplicates();
  return shapes;
}

function direction(machine: Machine, node: Node, given = machine.vector(node)): Vector {
  return norm(given) > 0 ? given : machine.fail(node, "arguments", "a direction cannot be zero");
}

function sweepOf(machine: Machine, [motion, block]: Node[], origin: Node): Sweep {
  const sweep: Sweep = {
    splinePoints: Math.max(1, Math.trunc(optionOf(machine.script, "Geometry.ExtrudeSplinePoints")) || 1),
    origin,
  };
  const turns = motion.kind === "list" && motion.args[1]?.kind === "list" && motion.args.length > 2;
  if (!turns || motion.args.length > 3) sweep.shift = machine.vector(turns ? motion.args[0] : motion);
  if (turns) {
    const [axis, through, angle] = motion.args.slice(-3);
    sweep.turn = { axis: direction(machine, axis), through: machine.vector(through), angle: machine.number(angle) };
  }
  for (const item of block.args) {
    if (isForm(item, "recombineLayers")) machine.remark("omissions", item, QUADRILATERALS);
    if (!isForm(item, "layers")) continue;
    const [counts = [], heights = [1]] = item.args[0].args.map((list) => machine.numbers(list).map(Math.abs));
    if (counts.length !== heights.length)
      machine.fail(item, "arguments", `${counts.length} counts of layers, but ${heights.length} heights`);
    if (counts.some((count) => count >= 1))
      sweep.layers = { counts: counts.map((count) => Math.max(1, Math.trunc(count))), heights };
  }
  return sweep;
}

export const OPERATE: Record<keyof typeof OPERATIONS, Handler<Use[]>> = {
  translate: (machine, [shift, block]) => transform(machine, translation(machine.vector(shift)), block),

  rotate: (machine, [axis, through, angle, block]) =>
    transform(machine, rotation(direction(machine, axis), machine.vector(through), machine.number(angle)), block),

  symmetry(machine, [plane, block]) {
    const numbers = machine.tuple(plane, 3, 5, "{a, b, c, d}, for the plane ax + by + cz + d = 0");
    return transform(machine, reflection(direction(machine, plane, vectorOf(numbers)), numbers[3] ?? 0), block);
  },

  dilate(machine, [centre, factors, block]) {
    const [x, y = x, z = x] = machine.tuple(factors, 1, 5, "a factor, or one for each axis");
    return transform(machine, dilation(machine.vector(centre), vectorOf([x, y, z])), block);
  },

  duplicata(machine, [block], node) {
    if (optionOf(machine.script, "Geometry.CopyMeshingMethod"))
      machine.remark("obstacles", node, "Geometry.CopyMeshingMethod");
    return builtInShapes(machine, block).map((use) => forward(duplicate(machine.model, use, node)));
  },

  extrude(machine, args, node) {
    const extrusion = new Extrusion(machine.model, machine.coherence, sweepOf(machine, args, node));
    const kept = optionOf(machine.script, "Geometry.ExtrudeReturnLateralEntities") ? Infinity : 2;
    return builtInShapes(machine, args[1], "unknown").flatMap((use) => {
      if (use.entity.dim === 3) machine.fail(args[1], "arguments", "a volume cannot be extruded");
      // An earlier extrusion of this list may have merged it away.
      if (!machine.model.holds(use.entity)) throw UNKNOWN;
      return extrusion.extrude(use, mergesDuplicates(machine)).slice(0, kept);
    });
  },

  boundary(machine, [{ text: kind }, block]) {
    const shapes = machine.shapes(block);
    if (kind === "PointsOf")
      return shapes.flatMap((use) => (use.entity.dim === 1 ? sidesOf(use) : pointsOf(use.entity)));
    const sides = shapes.flatMap(sidesOf);
    if (!kind.includes("Combined")) return sides;
    const odd = new Map<Entity, Use>();
    for (const side of sides) if (!odd.delete(side.entity)) odd.set(side.entity, side);
    return [...odd.values()].sort((a, b) => a.entity.dim - b.entity.dim || byTag(a.entity, b.entity));
  },

  boolean(machine, [, objects, tools]) {
    machine.shapes(objects);
    machine.shapes(tools);
    throw UNKNOWN;
  },

  otherOperation: unevaluated,
};

function sidesOf(use: Use): Use[] {
  return use.entity.dim === 1 ? [startOf(use), endOf(use)].map(forward) : boundaryOf(use.entity);
}

function pointsOf(entity: Entity): Use[] {
  return [...boundingEntities([entity], 0)].sort(byTag).map(forward);
}

export function deleteShapes(machine: Machine, block: Node, recursive: boolean): void {
  const shapes = machine.shapes(block, "warning");
  if (machine.script.unknown || (recursive && machine.model.occ)) throw UNKNOWN;
  for (const { entity } of shapes) removeUnused(machine.model, entity, recursive);
}
