import { forward, type Entity } from "../model/entities.js";
import { motionOf, rotation, translation, type Motion } from "../model/space.js";
import type { Span } from "../syntax/source.js";
import { descendants, isGiven, type Node } from "../syntax/tree.js";
import { meansAll, UNKNOWN, type Handler, type Machine } from "./machine.js";
import { FIELD_DEFAULTS, OLD_FIELD_OPTIONS, OTHER_FIELDS } from "./options.js";
import type { SizeField } from "./script.js";

const DISTRIBUTIONS = { Progression: "Progression", Power: "Progression", Bump: "Bump", Beta: "Beta" } as const;
const LIST_DIMS = ["PointsList", "CurvesList", "SurfacesList", "VolumesList"];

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

function fieldOf(machine: Machine, node: Node, tag = machine.tag(node)): SizeField {
  const field = machine.script.fields.get(tag);
  if (!field && (machine.doubtfulNames.has("") || machine.doubtfulTags.has("field"))) throw UNKNOWN;
  return field ? machine.mention(node, field) : machine.fail(node, "unknown-entity", `Field ${tag} is not defined`);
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
    machine.remark("omissions", node, "quadrilaterals");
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
      const master = { ...forward(masters[i].entity), sign: sign * masters[i].sign };
      entity.division = { kind: "copy", master, periodic: true, motion, origin };
    });
  },

  newField(machine, [tagNode, { text: kind }], origin) {
    const { fields } = machine.script;
    const tag = machine.tag(tagNode);
    if (fields.has(tag)) machine.fail(tagNode, "repeated-tag", `Field ${tag} is already defined`);
    if (!Object.hasOwn(FIELD_DEFAULTS, kind) && !OTHER_FIELDS.includes(kind)) {
      machine.report("warning", origin.args[1], "unknown-name", `${kind} is no kind of field that we know`);
    }
    fields.set(tag, machine.mention(tagNode, { tag, kind, options: new Map(), origin }));
  },

  fieldOption(machine, [tagNode, word, origin]) {
    const field = fieldOf(machine, tagNode);
    const name = OLD_FIELD_OPTIONS.get(word.text) ?? word.text;
    const value = machine.value(origin);
    field.options.set(name, { value, origin });
    if (/^(VIn|VOut|SizeMin|SizeMax)$/.test(name) && Number(value) <= 0) {
      machine.report("warning", origin, "size", `a mesh size must be positive, but this is ${value}`);
    }
    // Fields are only read when meshing starts, and pass over what is missing.
    if (!LIST_DIMS.includes(name) && name !== "InField" && name !== "FieldsList") return;
    const items = machine.tags(origin);
    machine.lastChecks.push(() => {
      for (const item of items) {
        const named = machine.script.fields.get(item.tag);
        const found = LIST_DIMS.includes(name)
          ? machine.lookUp(LIST_DIMS.indexOf(name), item)
          : named && machine.mention(item.node, named);
        const what = LIST_DIMS.includes(name) ? name.replace("sList", "") : "Field";
        if (!found) machine.report("warning", item.node, "unknown-entity", `${what} ${item.tag} is not defined`);
      }
    });
  },

  useField(machine, [role, list], origin) {
    const { script } = machine;
    if (role.text !== "Background") return machine.remark("obstacles", origin, "a boundary layer");
    for (const { tag, node } of machine.tags(list)) {
      script.backgroundField = { tag, origin };
      machine.lastChecks.push(() => {
        if (script.fields.has(tag)) fieldOf(machine, node, tag);
        else if (tag > 0 && !script.unknown)
          machine.report("warning", node, "unknown-entity", `Field ${tag} is not defined`);
      });
    }
  },

  setOrder: (machine, [origin]) =>
    void machine.script.options.set("Mesh.ElementOrder", { value: machine.number(origin), origin }),
  deleteField: (machine, [tag]) => void machine.script.fields.delete(machine.tag(tag)),
  backgroundView: (machine, _args, node) => machine.remark("obstacles", node, "a background view"),
  otherConstraint: (machine, _args, node) => machine.remark("obstacles", node, openingWords(node)),
  meshCommand: (machine, _args, node) => machine.remark("omissions", node, openingWords(node)),
} satisfies Record<string, Handler>;

/** The keywords with which a statement begins. */
export function openingWords({ source, start, end }: Span): string {
  return /^\w*(?: [A-Z]\w*)?/.exec(source.text.slice(start, Math.min(end, start + 60)))![0];
}
