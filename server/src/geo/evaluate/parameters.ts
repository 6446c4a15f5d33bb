import { baseOf, isGiven, type Node } from "../syntax/tree.js";
import { known, type Handler, type Machine } from "./machine.js";
import type { Value } from "./script.js";
import { exists, keyOf, listOf } from "./variables.js";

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
  for (const { text, args } of attributes.args) {
    const [given] = args;
    if (text === "Tag" && given) tag = machine.number(given);
    // Enumerations and flags have no value that a script can read back plainly.
    if (!given || !isGiven(given)) variables.set(`${key}.${text}`, undefined);
    else variables.set(`${key}.${text}`, given.text === "Str" ? listOf(machine, given) : machine.value(given));
  }
  machine.structs.set(space, tags.set(key, tag));
  variables.set(key, tag).set(`${key}.Tag`, tag);
  return tag;
};
