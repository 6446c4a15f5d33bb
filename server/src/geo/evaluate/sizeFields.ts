import { nameOfDim } from "../model/entities.js";
import type { Node } from "../syntax/tree.js";
import { UNKNOWN, type Handler, type Machine, type Tag } from "./machine.js";
import { ENTITY_LISTS, FIELD_DEFAULTS, OLD_FIELD_OPTIONS, OTHER_FIELDS } from "./options.js";
import type { SizeField } from "./script.js";

function fieldOf(machine: Machine, node: Node, tag = machine.tag(node)): SizeField {
  const field = machine.script.fields.get(tag);
  if (!field && (machine.anyNameDoubtful || machine.anyFieldDoubtful)) throw UNKNOWN;
  return field ? machine.mention(node, field) : machine.fail(node, "unknown-entity", `Field ${tag} is not defined`);
}

/** Fields are only read when meshing starts, and pass over what is missing. */
function checkListed(machine: Machine, option: string, items: Tag[]): void {
  const dim = ENTITY_LISTS.indexOf(option);
  for (const item of items) {
    const field = machine.script.fields.get(item.tag);
    const found = dim < 0 ? field && machine.mention(item.node, field) : machine.lookUp(dim, item);
    const what = dim < 0 ? "Field" : nameOfDim(dim);
    if (!found) machine.report("warning", item.node, "unknown-entity", `${what} ${item.tag} is not defined`);
  }
}

/** The statements that define fields of mesh sizes, and choose one. */
export const SIZE_FIELDS = {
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
    if (!ENTITY_LISTS.includes(name) && name !== "InField" && name !== "FieldsList") return;
    const items = machine.tags(origin);
    machine.lastChecks.push(() => checkListed(machine, name, items));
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

  deleteField: (machine, [tag]) => void machine.script.fields.delete(machine.tag(tag)),
} satisfies Record<string, Handler>;
