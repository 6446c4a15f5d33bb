import { nameOfDim, signedTag, survivorOf, type Use } from "../model/entities.js";
import type { Model } from "../model/model.js";
import { isGiven, type Node } from "../syntax/tree.js";
import { meansAll, notDefined, UNKNOWN, type Handler, type Machine, type Tag } from "./machine.js";
import type { PhysicalGroup, Value } from "./script.js";

export const definePhysical: Handler = (machine, [dimNode, label, number, { text: sign }, list]) => {
  const { script, model } = machine;
  const dim = machine.dim(dimNode);
  const tag = groupTag(machine, dim, label, number);
  machine.noteValue(label, tag);
  machine.spend(script.groups.length / 16);
  let group = script.groups.find((other) => other.dim === dim && other.tag === tag);
  const what = `Physical ${nameOfDim(dim)} ${tag}`;
  if (group && sign === "=" && !script.unknown)
    machine.fail(label, "repeated-tag", `${what} is already defined; += adds to it`);
  if (!group) script.groups.push((group = { dim, tag, members: [] }));
  model.highestGroup = Math.max(model.highestGroup, tag);

  const items: Tag[] = meansAll(list)
    ? machine.uses(dim, list).map((use) => ({ tag: signedTag(use), node: list }))
    : machine.tags(list);
  if (sign === "-=") {
    const removed = new Set(items.map((item) => item.tag));
    group.members = group.members.filter((member) => !removed.has(member.tag));
    if (!items.length || !group.members.length) script.groups.splice(script.groups.indexOf(group), 1);
    return;
  }
  for (const item of items) {
    const member = { tag: item.tag, entity: machine.lookUp(dim, item), origin: item.node };
    group.members.push(member);
    if (member.entity) continue;
    machine.lastChecks.push(() => {
      if (!machine.lookUp(dim, item)) machine.report("warning", item.node, "unknown-entity", notDefined(dim, item.tag));
    });
  }
};

/** A name without a number takes the next one, which is used up even if the name is already known. */
function groupTag(machine: Machine, dim: number, label: Node, number: Node): number {
  const { script, model } = machine;
  const name = machine.value(label);
  if (typeof name !== "string") return machine.tag(label);
  const tag = isGiven(number) ? machine.tag(number) : ++model.highestGroup;
  machine.spend(script.groupNames.length / 16);
  const known = script.groupNames.find((other) => other.dim === dim && other.name === name);
  if (!known && !script.groupNames.some((other) => other.dim === dim && other.tag === tag))
    script.groupNames.push({ dim, tag, name });
  return known?.tag ?? tag;
}

/** The entities of a group that exist now. */
export function groupMembers(model: Model, { dim, members }: PhysicalGroup): Use[] {
  return members.flatMap(({ tag, entity }) => {
    const merged = entity?.mergedInto && survivorOf({ entity, sign: Math.sign(tag) || 1 });
    const present = model.find(dim, merged ? merged.entity.tag : Math.abs(tag));
    return present ? [{ entity: present, sign: merged ? merged.sign : Math.sign(tag) || 1 }] : [];
  });
}

/** The members of the groups that a list names, or of all. */
export function membersOfGroups(machine: Machine, dim: number, list: Node): Use[] {
  if (machine.script.unknown) throw UNKNOWN;
  const groups = machine.script.groups.filter((group) => group.dim === dim);
  const chosen = meansAll(list)
    ? groups
    : machine.numbers(list).flatMap((tag) => groups.filter((group) => group.tag === tag));
  return chosen.flatMap((group) => {
    machine.spend(group.members.length + groups.length);
    return groupMembers(machine.model, group).sort((a, b) => a.entity.tag - b.entity.tag);
  });
}

/** `Physical Curve{1}` lists the group's entities, and `Physical Curve{:}` the groups. */
export const queryGroups: Handler<Value> = (machine, [dimNode, list]) => {
  const dim = machine.dim(dimNode);
  const members = membersOfGroups(machine, dim, list);
  if (!meansAll(list)) return members.map((use) => use.entity.tag);
  return machine.script.groups.flatMap((group) => (group.dim === dim ? [group.tag] : [])).sort((a, b) => a - b);
};
