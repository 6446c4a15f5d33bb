import type { COMMANDS, DEFINITIONS, OPERATIONS } from "../syntax/forms.js";
import { isGiven } from "../syntax/tree.js";
import { DEFINE } from "./definitions.js";
import { HALT, unevaluated, UNKNOWN, type Handler } from "./machine.js";
import { MESHING, openingWords } from "./meshing.js";
import { deleteShapes, OPERATE } from "./operations.js";
import { defineConstants, defineStruct } from "./parameters.js";
import { SIZE_FIELDS } from "./sizeFields.js";
import { formatNumbers } from "./strings.js";
import { keyOf } from "./variables.js";

/** Call and Include run other statements, and are the evaluator's own. */
type PlainStatement = Exclude<keyof (typeof DEFINITIONS & typeof OPERATIONS & typeof COMMANDS), "call" | "include">;

export const STATEMENTS: Record<PlainStatement, Handler<unknown>> = {
  ...DEFINE,
  ...OPERATE,
  ...MESHING,
  ...SIZE_FIELDS,
  defineConstant: defineConstants,
  defineStruct,
  setParameter: (machine, [, name, value]) => machine.parameters.set(machine.string(name), machine.value(value)),

  setFactory(machine, [name]) {
    const kernel = machine.string(name);
    if (!["OpenCASCADE", "Built-in", "Gmsh"].includes(kernel)) {
      machine.report(
        "warning",
        name,
        "kernel",
        `the kernels are "OpenCASCADE" and "Built-in"; "${kernel}" counts as the second`,
      );
    }
    machine.model.occ = kernel === "OpenCASCADE";
  },

  message(machine, [{ text: kind }, format, items], node) {
    const text = formatNumbers(machine.string(format), isGiven(items) ? machine.numbers(items) : []);
    machine.spend(40 + text.length / 16);
    machine.noteValue(format, text);
    if (kind !== "Printf") machine.report(kind === "Error" ? "error" : "warning", node, "script", text);
  },

  stop(machine, _args, node) {
    // Abort ends only the file that it stands in.
    if (node.source !== machine.script.source) machine.script.unknown ??= { what: openingWords(node), span: node };
    throw HALT;
  },

  coherence({ model, coherence, script }) {
    if (model.occ || script.unknown) throw UNKNOWN;
    coherence.mergeDuplicates();
  },

  deleteShapes: (machine, [block]) => deleteShapes(machine, block, false),
  deleteRecursively: (machine, [block]) => deleteShapes(machine, block, true),

  deleteName(machine, [name], node) {
    const { script, model } = machine;
    const key = keyOf(machine, name);
    if (key === "All" || key === "Model") {
      script.unknown ??= { what: `Delete ${key}`, span: node };
      script.fields.clear();
      model.epoch++;
    }
    if (key === "All" || key === "Variables") script.variables.clear();
    else if (key === "Physicals") script.groups.length = script.groupNames.length = model.highestGroup = 0;
    else if (key === "Options") script.options.clear();
    else script.variables.delete(key);
  },

  setMaxTag: (machine, [dim, tag]) => machine.model.setHighestTag(machine.dim(dim), machine.tag(tag)),
  otherChange: unevaluated,
  output: (machine, _args, node) => machine.remark("omissions", node, openingWords(node).split(" ")[0]),
  program: (machine, _args, node) => machine.remark("omissions", node, openingWords(node).split(" ")[0]),
  mesh() {},
  ignored() {},
};
