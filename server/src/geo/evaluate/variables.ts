import { baseOf, type Node } from "../syntax/tree.js";
import { OPTION_CATEGORIES } from "../syntax/vocabulary.js";
import { UNKNOWN, type Machine } from "./machine.js";
import { OPTION_DEFAULTS, todaysOptionName, type OptionName } from "./options.js";
import type { Scalar, Value } from "./script.js";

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

/** `Str(a, b)` joins lines as a string, but is a list of strings where a list is assigned. */
export function listOf(machine: Machine, node: Node): Scalar[] {
  return node.kind === "call" && node.text === "Str"
    ? node.args.flatMap((arg) => machine.list(arg))
    : machine.list(node);
}

export function isOption(machine: Machine, node: Node): boolean {
  return (
    node.kind === "member" &&
    OPTION_CATEGORIES.has(baseOf(node).text) &&
    !machine.structs.get("")?.has(baseOf(node).text)
  );
}

export const optionName = (node: Node): string => todaysOptionName(`${baseOf(node).text}.${node.text}`);

export function readOption(machine: Machine, node: Node): Value {
  const name = optionName(node);
  const value = machine.script.options.get(name)?.value ?? OPTION_DEFAULTS[name as OptionName];
  if (value === undefined || name.startsWith("View")) throw UNKNOWN;
  return machine.noteValue(node, value);
}
