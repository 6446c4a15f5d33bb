import {
  CURVE_LOOP,
  endOf,
  nameOfDim,
  reversed,
  signedTag,
  startOf,
  SURFACE_LOOP,
  type Entity,
  type Use,
} from "../model/entities.js";
import { chain } from "../model/loops.js";
import { distance } from "../model/space.js";
import type { Node } from "../syntax/tree.js";
import { notDefined, UNKNOWN, type Machine } from "./machine.js";

/** A loop may name entities that are defined after it, so long as they are there when it is used. */
export function addLoop(machine: Machine, dim: number, tag: number, list: Node, node: Node): Entity {
  const memberDim = -dim;
  const items = machine.tags(list);
  if (!items.length) machine.fail(list, "arguments", "a loop cannot be empty");
  const missing = items.filter((item) => !machine.lookUp(memberDim, item));
  const loop = machine.model.create(dim, tag, nameOfDim(dim), node);
  loop.members = items.map((item) => item.tag);
  const { fault } = !missing.length && dim === CURVE_LOOP ? chainedCurves(machine, loop, node) : {};
  // If a surface uses it, this has been reported as an error by then.
  if (fault) machine.lastChecks.push(() => machine.report("warning", node, "open-loop", fault));
  for (const item of missing) {
    machine.lastChecks.push(() => {
      if (machine.lookUp(memberDim, item)) return;
      machine.report(loop.used ? "error" : "warning", item.node, "unknown-entity", notDefined(memberDim, item.tag));
    });
  }
  return loop;
}

function membersOf(machine: Machine, loop: Entity, node: Node): Use[] {
  loop.used ||= node !== loop.origin;
  return loop.members!.map((tag) => {
    const entity = machine.model.find(-loop.dim, Math.abs(tag));
    if (entity?.epoch === loop.epoch) return { entity, sign: tag < 0 && !loop.occ ? -1 : 1 };
    // Where the member was never defined, the loop itself is reported.
    if (!machine.script.unknown) {
      machine.lastChecks.push(() => {
        if (
          !machine.script.findings.some(({ span }) => span.start >= loop.origin.start && span.end <= loop.origin.end)
        ) {
          machine.fail(node, "unknown-entity", `${notDefined(-loop.dim, tag)} here, but ${loop.label} names it`);
        }
      });
    }
    throw UNKNOWN;
  });
}

function chainedCurves(machine: Machine, loop: Entity, node: Node): { curves: Use[]; fault?: string } {
  const members = membersOf(machine, loop, node);
  machine.spend(10 * members.length);
  const { curves, brokenAfter } = chain(members, loop.occ);
  if (!brokenAfter) return { curves };
  const end = endOf(brokenAfter);
  // OpenCASCADE joins curves whose ends merely coincide, and makes new ones of them.
  const ends = members.flatMap((curve) => [startOf(curve), endOf(curve)]);
  const twin = ends.find(
    (other) => other !== end && distance(other.position, end.position) < 1e-6 * machine.model.extent,
  );
  if (loop.occ && twin) {
    machine.model.epoch++;
    throw UNKNOWN;
  }
  const backwards = members.find((curve) => curve.entity !== brokenAfter.entity && endOf(curve) === end);
  const hint = twin
    ? ` (${twin.label} is at the same place)`
    : backwards
      ? `; did you mean ${-signedTag(backwards)}?`
      : "";
  const fault = `${loop.label} does not close: ${signedTag(brokenAfter)} ends at ${end.label}, where no other starts${hint}`;
  return { curves, fault };
}

export function addSurface(machine: Machine, tag: number, kind: string, list: Node, node: Node): Entity {
  const { model } = machine;
  const loops = machine.uses(CURVE_LOOP, list);
  if (!loops.length) machine.fail(list, "arguments", "a surface needs a Curve Loop");
  const sides = loops.flatMap(({ entity: loop, sign }, i) => {
    const { curves, fault } = chainedCurves(machine, loop, list);
    if (fault) machine.fail(loop.origin, "open-loop", fault);
    // OpenCASCADE makes a new loop of one that it had to put in order.
    const reordered = curves.some((curve, k) => curve.entity.tag !== Math.abs(loop.members![k]));
    if (loop.occ && reordered) model.reserve(CURVE_LOOP, model.highestTag(CURVE_LOOP) + 1);
    return (i === 0) === (sign > 0 || loop.occ) ? curves : curves.map(reversed).reverse();
  });
  if (model.occ && kind === "Surface") throw UNKNOWN;
  return model.create(2, tag, kind, node, sides);
}

export function addVolume(machine: Machine, tag: number, list: Node, node: Node): Entity {
  const faces = machine.uses(SURFACE_LOOP, list).flatMap(({ entity: loop, sign }, i) => {
    const members = membersOf(machine, loop, list);
    return (i === 0) === sign > 0 ? members : members.map(reversed);
  });
  return machine.model.create(3, tag, "Volume", node, faces);
}
