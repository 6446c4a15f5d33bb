import { textOf } from "../syntax/source.js";
import { baseOf, type Node } from "../syntax/tree.js";
import type { Machine } from "./machine.js";
import { arithmetic } from "./operators.js";
import { OPTION_DEFAULTS, optionOf } from "./options.js";
import type { Scalar, Value } from "./script.js";
import { asList, exists, isOption, keyOf, listOf, optionName, read, readOption, stored } from "./variables.js";

const LONGEST_LIST = 5e6;

/** Carries out `=`, `+=` and their kin, `++` or `--`. Gives the old value of `a++`. */
export function assign(machine: Machine, node: Node): Value {
  const [target, source] = node.args;
  if (isOption(machine, target)) return assignOption(machine, node);
  const [owner, index] = target.kind === "index" ? target.args : [target];
  if (owner.kind !== "name") machine.fail(target, "unknown-name", `${baseOf(target).text} is no category of options`);
  const [key, sign] = [keyOf(machine, owner), node.text[0]];
  const wholeList = owner !== target && !index;
  const operand = !source ? 1 : wholeList ? listOf(machine, source) : machine.value(source);
  // A list that is added to, or given an item, need not exist yet.
  const mayBeNew = sign === "=" || (wholeList && sign === "+");
  const old = !mayBeNew || ((index || sign === "+") && exists(machine, key)) ? stored(machine, owner, key) : [];
  const before = source ? 0 : read(machine, target);
  let value: Value;
  if (index) value = setItems(machine, asList(old), index, asList(operand), node);
  else if (sign !== "=" && (wholeList || Array.isArray(old) || Array.isArray(operand)))
    value = editList(machine, asList(old), sign, asList(operand), node);
  else value = combined(machine, node, () => old, operand);
  machine.script.variables.set(key, machine.noteValue(owner, value));
  return before;
}

/** The new value under the assignment's sign. A plain `=` does not read the old one. */
function combined(machine: Machine, node: Node, old: () => Value, operand: Value): Value {
  return node.text === "=" ? operand : arithmetic(machine, node.text[0], old(), operand, node);
}

function setItems(machine: Machine, list: Scalar[], index: Node, operands: Scalar[], node: Node): Scalar[] {
  const places = machine.numbers(index).map(Math.trunc);
  if (places.length !== operands.length)
    machine.fail(node, "arguments", `${operands.length} values for ${places.length} places`);
  places.forEach((place, i) => {
    if (!(place >= 0 && place < LONGEST_LIST)) machine.fail(index, "index", `a list can have no item ${place}`);
    machine.spend(Math.max(0, place - list.length));
    while (list.length <= place) list.push(0);
    list[place] = combined(machine, node, () => list[place], operands[i]) as Scalar;
  });
  return list;
}

function editList(machine: Machine, list: Scalar[], sign: string, items: Scalar[], node: Node): Scalar[] {
  if (sign !== "+" && sign !== "-") machine.fail(node, "type", `${node.text} does not apply to a list`);
  for (const item of items) {
    if (sign === "+") list.push(item);
    else {
      machine.spend(list.length / 16);
      if (list.includes(item)) list.splice(list.indexOf(item), 1);
    }
  }
  return list;
}

function assignOption(machine: Machine, node: Node): Value {
  const [origin, source] = node.args;
  // Colours are named by words that are no variables.
  if (/\.\s*Color/.test(textOf(origin))) return 0;
  const value = combined(machine, node, () => readOption(machine, origin), source ? machine.value(source) : 1);
  const { script, model, coherence } = machine;
  const name = optionName(origin);
  if (name in OPTION_DEFAULTS && typeof value !== "number") machine.fail(origin, "type", `${name} takes a number`);
  if (name === "Mesh.MeshSizeMax" || name === "Mesh.MeshSizeFactor") {
    if (!(Number(value) > 0)) machine.fail(origin, "size", `${name} must be positive, but is ${value}`);
  }
  script.options.set(name, { value: machine.noteValue(origin, value), origin });
  model.sharedCounter = optionOf(script, "Geometry.OldNewReg") !== 0;
  coherence.tolerance = optionOf(script, "Geometry.Tolerance");
  return value;
}
