import { CURVE_LOOP, SURFACE_LOOP } from "../model/entities.js";
import { COMMANDS, DEFINITIONS, OPERATIONS, type FormName } from "../syntax/forms.js";
import { textOf } from "../syntax/source.js";
import { baseOf, descendants, isForm, type Node } from "../syntax/tree.js";
import { EVERY_NAME, known, type Machine } from "./machine.js";
import { MESHING, openingWords } from "./meshing.js";
import { SIZE_FIELDS } from "./sizeFields.js";
import { keyOf } from "./variables.js";

/** The definitions that make one entity and touch no other: its dimension, and the slot of its tag. */
const SINGLE: Partial<Record<FormName, [dim: number, slot: number]>> = {
  point: [0, 0],
  curve: [1, 1],
  conic: [1, 1],
  nurbs: [1, 0],
  compoundSpline: [1, 1],
  curveLoop: [CURVE_LOOP, 0],
  planeSurface: [2, 0],
  filling: [2, 0],
  surfaceLoop: [SURFACE_LOOP, 0],
  volume: [3, 0],
};

const HARMLESS: FormName[] = [
  "boundary",
  "message",
  "ignored",
  "mesh",
  "output",
  "program",
  "setParameter",
  "stop",
  "deleteName",
];

/** A name before `=`, `[] =`, `~` or `In`. */
const SEEMS_ASSIGNED = /\b([A-Za-z_]\w*)\s*(?:(?:\[\s*\]|\(\s*\))\s*)?(?:[=~]|In\b)/g;

/**
 * Marks as unknown whatever a statement that was abandoned might have changed, so that nothing after it is blamed
 * for what is missing. `faulty` says that it was wrong, and not just beyond us.
 */
export function forget(machine: Machine, statement: Node, faulty: boolean): void {
  const { script } = machine;
  const roots = new Set([statement]);
  for (const root of roots) {
    for (const node of descendants(root)) {
      machine.spend(1);
      if (node.kind === "assign") forgetVariable(machine, node.args[0], node === statement);
      else if (node.kind === "for") forgetVariable(machine, node.args[0], false);
      else if (node.kind === "macro") script.macros.set(node.args[0].text, node);
      else if (node.kind === "broken") forgetBroken(machine, node);
      else if (isForm(node, "defineConstant"))
        node.args[0].args.forEach(({ args }) => forgetVariable(machine, args[0], false));
      else if (isForm(node, "defineStruct", "struct")) machine.doubtfulNames.add(node.args[0].text);
      else if (isForm(node, "call")) roots.add(script.macros.get(node.args[0].text) ?? root);
      else if (node.kind === "form") forgetForm(machine, node, statement, faulty);
    }
  }
}

function forgetVariable(machine: Machine, target: Node, certain: boolean): void {
  const { variables } = machine.script;
  const name = baseOf(target);
  if (target.kind === "member") {
    if (name.text === "Mesh") machine.remark("obstacles", target, `the value of Mesh.${target.text}`);
    return;
  }
  const key = !name.args.length ? name.text : certain ? known(() => keyOf(machine, name)) : undefined;
  if (key !== undefined) return void variables.set(key, undefined);
  machine.doubtfulNames.add(name.text);
  machine.spend(variables.size / 8);
  for (const other of variables.keys()) if (other.startsWith(name.text)) variables.set(other, undefined);
}

function forgetBroken(machine: Machine, node: Node): void {
  machine.anyTagDoubtful = true;
  machine.anyFieldDoubtful = true;
  machine.script.unknown ??= { what: "a statement with an error", span: node };
  for (const [, name] of textOf(node).matchAll(SEEMS_ASSIGNED)) machine.doubtfulNames.add(name);
}

function forgetForm(machine: Machine, node: Node, statement: Node, faulty: boolean): void {
  const { script, model } = machine;
  const name = node.text as FormName;
  if (HARMLESS.includes(name) || !(name in DEFINITIONS || name in OPERATIONS || name in COMMANDS)) return;
  const remark = { what: openingWords(node), span: node };
  if (name === "newField") machine.anyFieldDoubtful = true;
  if (name in MESHING || name in SIZE_FIELDS || name === "physical")
    return machine.remark("obstacles", node, `this ${remark.what}`);
  if (name === "include") machine.doubtfulNames.add(EVERY_NAME);
  script.unknown ??= remark;
  // OpenCASCADE may add points and curves of its own to a definition that is right.
  const [dim, slot] = (node === statement && (faulty || !model.occ) && SINGLE[name]) || [];
  const tag = slot === undefined ? undefined : known(() => machine.tag(node.args[slot]));
  if (dim === undefined || tag === undefined) return void model.epoch++;
  machine.doubtfulTags.add(`${dim} ${tag}`);
  model.reserve(dim, tag);
}
