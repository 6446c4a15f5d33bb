import type { Entity } from "../model/entities.js";
import { motionOf, rotation, translation, type Motion } from "../model/space.js";
import type { Span } from "../syntax/source.js";
import { descendants, isGiven, type Node } from "../syntax/tree.js";
import { meansAll, UNKNOWN, type Handler, type Machine } from "./machine.js";
import { QUADRILATERALS } from "./script.js";

const DISTRIBUTIONS = { Progression: "Progression", Power: "Progression", Bump: "Bump", Beta: "Beta" } as const;

export function checkedSize(machine: Machine, value: number, node: Node, origin: Span): Entity["size"] {
  if (value > 0) return { value, origin };
  if (value === 0) machine.report("warning", node, "size", "a mesh size must be positive; 0 counts as none");
  else machine.report("error", node, "size", `a mesh size must be positive, but this is ${value}`);
  return undefined;
}

function periodicMotion(machine: Machine, affine: Node, shift: Node, turn: Node): Motion | undefined {
  if (isGiven(affine)) return motionOf(machine.tuple(affine, 12, 16, "the 12 or 16 entries of a matrix"));
  if (isGiven(shift)) return translation(machine.vector(shift));
  if (!isGiven(turn)) return undefined;
  if (turn.args.length !== 3) machine.fail(turn, "arguments", "expected {{axis}, {point}, angle}");
  return rotation(machine.vector(turn.args[0]), machine.vector(turn.args[1]), machine.number(turn.args[2]));
}

/** The statements that say how to mesh. */
export const MESHING = {
  meshSize(machine, [list, value], node) {
    const size = checkedSize(machine, machine.number(value), value, node);
    const { script } = machine;
    const ofAll =
      meansAll(list) || (list.args.length === 1 && [...descendants(list)].some(({ kind }) => kind === "all"));
    if (ofAll || (size?.value ?? Infinity) > (script.sizeOfAllPoints?.value ?? Infinity)) script.sizeOfAllPoints = size;
    for (const { entity } of machine.uses(0, list, "warning")) entity.size = size;
  },

  transfiniteCurve(machine, [list, count, word, ratio], origin) {
    const name = isGiven(word) ? word.text : "Progression";
    if (/_HWall$/.test(name)) throw UNKNOWN;
    if (!Object.hasOwn(DISTRIBUTIONS, name)) machine.fail(word, "arguments", "expected Progression, Bump or Beta");
    const kind = DISTRIBUTIONS[name as keyof typeof DISTRIBUTIONS];
    const nodes = Math.max(2, machine.tag(count));
    const coefficient = isGiven(ratio) ? Math.abs(machine.number(ratio)) : 1;
    for (const { entity, sign } of machine.uses(1, list, "warning"))
      entity.division = { kind, nodes, coefficient, sign, origin };
  },

  transfiniteSurface(machine, [list, cornerList, word], origin) {
    const corners = isGiven(cornerList) ? machine.uses(0, cornerList, "warning").map((use) => use.entity.tag) : [];
    const diagonals = isGiven(word) ? word.text : "Left";
    for (const { entity } of machine.uses(2, list, "warning")) entity.structure = { corners, diagonals, origin };
  },

  recombine(machine, [dim, list], node) {
    machine.remark("omissions", node, QUADRILATERALS);
    machine.uses(machine.dim(dim), list, "warning");
  },

  sizeFromBoundary(machine, [list, value]) {
    for (const { entity } of machine.uses(2, list, "warning")) entity.sizeFromBoundary = machine.number(value) !== 0;
  },

  reverseMesh(machine, [dim, list]) {
    for (const { entity } of machine.uses(machine.dim(dim), list, "warning")) entity.meshReversed = true;
  },

  embed(machine, [dim, list, hostDim, hosts], node) {
    if (machine.dim(hostDim) < Math.max(2, machine.dim(dim) + 1))
      machine.fail(node, "arguments", "an entity can only be embedded in a surface or a volume of higher dimension");
    const guests = machine.uses(machine.dim(dim), list).map((use) => use.entity);
    for (const { entity } of machine.uses(machine.dim(hostDim), hosts))
      for (const guest of guests) (entity.embedded ??= []).push(guest);
  },

  periodicCurve(machine, [copyList, masterList, affine, shift, turn], origin) {
    const [copies, masters] = [machine.uses(1, copyList), machine.uses(1, masterList)];
    if (copies.length !== masters.length)
      machine.fail(origin, "arguments", `${copies.length} curves cannot copy ${masters.length}`);
    const motion = periodicMotion(machine, affine, shift, turn);
    copies.forEach(({ entity, sign }, i) => {
      const master = { entity: masters[i].entity, sign: sign * masters[i].sign };
      entity.division = { kind: "copy", master, periodic: true, motion, origin };
    });
  },

  setOrder: (machine, [origin]) =>
    void machine.script.options.set("Mesh.ElementOrder", { value: machine.number(origin), origin }),
  backgroundView: (machine, _args, node) => machine.remark("obstacles", node, "a background view"),
  otherConstraint: (machine, _args, node) => machine.remark("obstacles", node, openingWords(node)),
  meshCommand: (machine, _args, node) => machine.remark("omissions", node, openingWords(node)),
} satisfies Record<string, Handler>;

/** The keywords with which a statement begins. */
export function openingWords({ source, start, end }: Span): string {
  return /^\w*(?: [A-Z]\w*)?/.exec(source.text.slice(start, Math.min(end, start + 60)))![0];
}
