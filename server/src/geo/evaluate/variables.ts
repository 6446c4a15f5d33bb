import { baseOf, isGiven, type Node } from "../syntax/tree.js";
import { OPTION_CATEGORIES } from "../syntax/vocabulary.js";
import { known, UNKNOWN, type Handler, type Machine } from "./machine.js";
import { arithmetic } from "./operators.js";
import { OPTION_DEFAULTS, optionOf, todaysOptionName, type OptionName } from "./options.js";
import type { Scalar, Value } from "./script.js";

const LONGEST_LIST = 5e6;

/** The key in the table of variables: `a~{2}` is `a_2`. */
export function keyOf(machine: Machine, node: Node): string {
  const { kind, text, args } = node;
  if (kind === "member") return `${keyOf(machine, args[0])}.${text}`;
  if (kind === "scoped") return args.map((part) => keyOf(machine, part)).join("::");
  if (kind !== "name") return machine.fail(node, "type", "expected a name");
  return args.reduce((key, arg) => (key ? `${key}_${Math.trunc(machine.number(arg))}` : machine.string(arg)), text);
}

/** Whether the variable is defined. */
export function exists(machine: Machine, key: string): boolean {
  if (machine.script.variables.has(key)) return true;
  for (const prefix of machine.doubtfulNames) if (key.startsWith(prefix)) throw UNKNOWN;
  return false;
}

export function stored(machine: Machine, node: Node, key = keyOf(machine, node)): Value {
  if (!exists(machine, key)) machine.fail(node, "unknown-name", `${key} is not defined${suggestion(machine, key)}`);
  const value = machine.script.variables.get(key);
  if (value === undefined) throw UNKNOWN;
  return machine.noteValue(node, value);
}

function suggestion(machine: Machine, key: string): string {
  const { variables } = machine.script;
  machine.spend(variables.size / 4);
  const meant = ["Pi", ...variables.keys()].find((other) => other.toLowerCase() === key.toLowerCase());
  return meant ? `; did you mean ${meant}?` : "";
}

/** The value of a name, an option or an indexed list. A bare list stands for its first item. */
export function read(machine: Machine, node: Node): Value {
  if (isOption(machine, node)) return readOption(machine, node);
  const [owner, index] = node.kind === "index" ? node.args : [node];
  if (!index && owner !== node) return [...storedList(machine, owner)];
  if (!index) {
    const value = stored(machine, owner);
    return Array.isArray(value) ? itemOf(machine, value, 0, node) : value;
  }
  const list = asList(stored(machine, owner));
  const places = machine.value(index);
  if (!Array.isArray(places)) return itemOf(machine, list, places, index);
  return places.map((place) => itemOf(machine, list, place, index));
}

function storedList(machine: Machine, node: Node): Scalar[] {
  const list = asList(stored(machine, node));
  machine.spend(list.length);
  return list;
}

/** `#a[]`, which is 0 for a name that is not defined. */
export function countOf(machine: Machine, node: Node): number {
  if (node.kind !== "index") return machine.number(node);
  return exists(machine, keyOf(machine, node.args[0])) ? asList(stored(machine, node.args[0])).length : 0;
}

export const asList = (value: Value): Scalar[] => (Array.isArray(value) ? value : [value]);

function itemOf(machine: Machine, list: Scalar[], place: Scalar, node: Node): Scalar {
  const item = list[Math.trunc(Number(place))];
  return item ?? machine.fail(node, "index", `there is no item ${place} in a list of ${list.length}, counted from 0`);
}

/** Carries out an assignment, and gives the old value of `a++`. */
export function assign(machine: Machine, node: Node): Value {
  const [target, source] = node.args;
  const sign = node.text[0];
  const combine = (old: () => Value, operand: Value): Value =>
    sign === "=" ? operand : arithmetic(machine, sign, old(), operand, node);
  if (isOption(machine, target)) {
    // Colours are named by words that are no variables.
    if (/\.\s*Color/.test(target.source.text.slice(target.start, target.end))) return 0;
    return setOption(
      machine,
      target,
      combine(() => readOption(machine, target), source ? machine.value(source) : 1),
    );
  }
  const [owner, index] = target.kind === "index" ? target.args : [target];
  if (owner.kind !== "name") machine.fail(target, "unknown-name", `${baseOf(target).text} is no category of options`);
  const key = keyOf(machine, owner);
  const wholeList = owner !== target && !index;
  const operand = !source ? 1 : wholeList ? listOf(machine, source) : machine.value(source);
  // A list that is added to, or given an item, need not exist yet.
  const mayBeNew = sign === "=" || (wholeList && sign === "+");
  const old = !mayBeNew || ((index || sign === "+") && exists(machine, key)) ? stored(machine, owner, key) : [];
  const before = source ? 0 : read(machine, target);
  let value: Value;
  if (index) {
    const list = (value = asList(old));
    const operands = asList(operand);
    const places = machine.numbers(index).map(Math.trunc);
    if (places.length !== operands.length)
      machine.fail(node, "arguments", `${operands.length} values for ${places.length} places`);
    places.forEach((place, i) => {
      if (!(place >= 0 && place < LONGEST_LIST)) machine.fail(index, "index", `a list can have no item ${place}`);
      machine.spend(Math.max(0, place - list.length));
      while (list.length <= place) list.push(0);
      list[place] = combine(() => list[place], operands[i]) as Scalar;
    });
  } else if (sign !== "=" && (wholeList || Array.isArray(old) || Array.isArray(operand))) {
    value = editList(machine, asList(old), sign, asList(operand), node);
  } else value = combine(() => old, operand);
  machine.script.variables.set(key, machine.noteValue(owner, value));
  return before;
}

/** `Str(a, b)` joins lines as a string, but is a list of strings where a list is assigned. */
export function listOf(machine: Machine, node: Node): Scalar[] {
  return node.kind === "call" && node.text === "Str"
    ? node.args.flatMap((arg) => machine.list(arg))
    : machine.list(node);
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

function isOption(machine: Machine, node: Node): boolean {
  return (
    node.kind === "member" &&
    OPTION_CATEGORIES.has(baseOf(node).text) &&
    !machine.structs.get("")?.has(baseOf(node).text)
  );
}

const optionName = (node: Node): string => todaysOptionName(`${baseOf(node).text}.${node.text}`);

function readOption(machine: Machine, node: Node): Value {
  const name = optionName(node);
  const value = machine.script.options.get(name)?.value ?? OPTION_DEFAULTS[name as OptionName];
  if (value === undefined || name.startsWith("View")) throw UNKNOWN;
  return machine.noteValue(node, value);
}

function setOption(machine: Machine, origin: Node, value: Value): Value {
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

/** The value of a ONELAB parameter: the one already given to its Name, or else its default. */
export function parameterValue(machine: Machine, fallback: Value, attributes: Node[]): Value {
  const named = attributes.find((attribute) => attribute.text === "Name" && attribute.args.length);
  if (!named) return fallback;
  const name = String(machine.value(named.args[0]));
  const readOnly = attributes.some(({ text, args }) => text === "ReadOnly" && (!args.length || machine.value(args[0])));
  if (readOnly || !machine.parameters.has(name)) machine.parameters.set(name, fallback);
  return machine.parameters.get(name)!;
}

export const defineConstants: Handler = (machine, [constants]) => {
  for (const { args } of constants.args) {
    const [target, fallback, ...attributes] = args;
    const key = keyOf(machine, baseOf(target));
    if (exists(machine, key)) continue;
    const value = fallback ? known(() => parameterValue(machine, machine.value(fallback), attributes)) : 0;
    if (value !== undefined) machine.noteValue(baseOf(target), value);
    machine.script.variables.set(key, Array.isArray(value) ? [...value] : value);
  }
};

export const defineStruct: Handler<number> = (machine, [name, , attributes]) => {
  const { variables } = machine.script;
  const key = keyOf(machine, name);
  const space = name.kind === "scoped" ? keyOf(machine, name.args[0]) : "";
  const tags = machine.structs.get(space) ?? new Map<string, number>();
  machine.spend(tags.size);
  let tag = tags.get(key) ?? [...tags.values()].reduce((a, b) => Math.max(a, b), 0) + 1;
  for (const {
    text,
    args: [value],
  } of attributes.args) {
    if (text === "Tag" && value) tag = machine.number(value);
    // Enumerations and flags have no value that a script can read back plainly.
    const readable = value && isGiven(value);
    variables.set(
      `${key}.${text}`,
      !readable ? undefined : value.text === "Str" ? listOf(machine, value) : machine.value(value),
    );
  }
  machine.structs.set(space, tags.set(key, tag));
  variables.set(key, tag).set(`${key}.Tag`, tag);
  return tag;
};
