import type { ElementField, Field, InterpolationScheme, NodeField } from "../field/field.js";
import { blockStarts, meshDimension, type Mesh } from "../mesh/mesh.js";
import { quoted } from "./bytes/scanner.js";
import { LIMITS } from "./limits.js";
import { trimmed } from "./nodeTable.js";
import type { Section } from "./parsed.js";
import type { Reading } from "./reading.js";
import { ABSENT, indexTags, type TagIndex } from "./tagIndex.js";

/** One section of data as the file has it: a row of values for each tag. It may belong to the mesh of another file. */
export interface View {
  kind: Field["kind"];
  name: string;
  scheme?: string;
  components: number;
  index: number;
  time: number;
  partition: number;
  mark: number;
  section: Section;
  tags: Float64Array;
  marks: Float64Array;
  /** The number of nodes in each row, for values at the nodes of elements. */
  widths?: Int32Array;
  values: Float64Array;
  /** Some rows were NaN or infinite, and have been reported. They are now all NaN. */
  spoilt: boolean;
}

/** Lays views on a mesh, and gathers those of one name as the steps and partitions of one field. */
export class FieldAssembly {
  readonly fields: Field[] = [];
  private readonly latest = new Map<
    string,
    { field: Field; number: number; steps: Map<string, number>; top: number }
  >();
  private readonly firstViews = new Map<Float64Array, View>();
  private nodeIndex?: TagIndex;
  private elementIndex?: { index: TagIndex; starts: Int32Array; blockOf: Int32Array };
  private budget: number;

  /** `aliases` are pairs of element tags: one that the mesh has dropped, and the one that stands for it. */
  constructor(
    private readonly mesh: Mesh,
    private readonly reading: Reading,
    private readonly aliases: number[] = [],
  ) {
    this.budget = LIMITS.freeValues + LIMITS.valuesPerByte * reading.input.position;
  }

  add(view: View, scheme?: InterpolationScheme): void {
    const { kind, name, components, time } = view;
    const key = `${kind} ${components} ${name}`;
    const moment = `${view.index} ${time}`;
    let entry = this.latest.get(key);
    let step = entry?.steps.get(moment);
    if (!entry || (step !== undefined && !view.partition && this.isTaken(entry.field, step, view.tags[0]))) {
      const field: Field =
        kind === "node" ? { kind, name, components, steps: [] } : { kind, name, components, steps: [] };
      if (scheme && field.kind === "element-node") field.scheme = scheme;
      this.latest.set(key, (entry = { field, number: this.fields.push(field) - 1, steps: new Map(), top: -1 }));
      step = undefined;
    }
    const { field } = entry;
    if (step === undefined) {
      // Some solvers give every step the number 0.
      const index = entry.steps.has(`${view.index}`) ? entry.top + 1 : view.index;
      entry.top = Math.max(entry.top, index);
      step = field.steps.length;
      entry.steps.set(moment, step).set(`${index}`, step);
      if (field.kind === "node") field.steps.push({ index, time, values: this.newNodeValues(view) });
      else field.steps.push({ index, time, values: this.newBlockList() });
    }
    if (field.kind === "node") this.layOnNodes(view, field.steps[step].values);
    else this.layOnElements(view, field.steps[step].values);
    Object.assign(view.section, { field: entry.number, step });
  }

  /** Warns of each field that lacks a value at some node of a cell. */
  finish(): Field[] {
    for (const field of this.fields) {
      if (field.kind === "node" && !this.reading.failed) this.noteGaps(field);
    }
    return this.fields;
  }

  private noteGaps(field: NodeField): void {
    for (const { values } of field.steps) {
      const view = this.firstViews.get(values);
      const bare = view && firstBareNode(this.mesh, values, field.components);
      if (!view || bare === undefined) continue;
      const message = `field ${quoted(field.name)} covers only some nodes: it has no value at node ${this.mesh.nodeTags[bare]}`;
      return this.reading.warn("partial-field", message, view.mark);
    }
  }

  private isTaken(field: Field, step: number, tag: number): boolean {
    if (field.kind === "node")
      return !Number.isNaN(field.steps[step].values[this.nodeOf(tag) * field.components] ?? NaN);
    const { index, starts, blockOf } = this.elements();
    const element = index.get(tag);
    const block = blockOf[element];
    const values = element === ABSENT ? undefined : field.steps[step].values[block];
    return (
      !!values &&
      !Number.isNaN(values[((element - starts[block]) * values.length) / (starts[block + 1] - starts[block])])
    );
  }

  private newNodeValues(view: View): Float64Array {
    const { nodeTags } = this.mesh;
    const length = nodeTags.length * view.components;
    let same = 0;
    while (same < nodeTags.length && view.tags[same] === nodeTags[same]) same++;
    if (same === nodeTags.length && same === view.tags.length) return (view.values = trimmed(view.values, length));
    const values = this.unknownValues(length);
    if (!view.spoilt) this.firstViews.set(values, view);
    return values;
  }

  private layOnNodes(view: View, out: Float64Array): void {
    const { tags, values, components } = view;
    if (out === values) return;
    for (let row = 0; row < tags.length; row++) {
      const node = this.nodeOf(tags[row]);
      if (node === ABSENT) return this.reportStranger(view, row, "node");
      for (let i = 0; i < components; i++) out[node * components + i] = values[row * components + i];
    }
  }

  private layOnElements(view: View, out: ElementField["steps"][0]["values"]): void {
    const { tags, values, widths, components } = view;
    const { index, starts, blockOf } = this.elements();
    for (let row = 0, at = 0; row < tags.length; row++) {
      const element = index.get(tags[row]);
      if (element === ABSENT) return this.reportStranger(view, row, "element");
      const block = blockOf[element];
      const count = starts[block + 1] - starts[block];
      const width = components * (widths ? widths[row] : 1);
      if (width === 0) continue;
      const own = (out[block] ??= this.unknownValues(count * width));
      if (own.length !== count * width) {
        const message = `field ${quoted(view.name)} has another number of values on element ${tags[row]} than on those like it`;
        return this.reading.error("mixed-degree", message, view.marks[row]);
      }
      for (let to = (element - starts[block]) * width, end = to + width; to < end; to++) own[to] = values[at++];
    }
  }

  private reportStranger({ name, tags, marks }: View, row: number, what: "node" | "element"): void {
    // After another error, the node or element has most likely been left out on its account.
    if (this.reading.failed) return;
    const message = `field ${quoted(name)} has a value for ${what} ${tags[row]}, which the mesh does not have`;
    this.reading.error(`unknown-${what}`, message, marks[row]);
  }

  private newBlockList(): undefined[] {
    return new Array<undefined>(this.spend(this.mesh.blocks.length)).fill(undefined);
  }

  private unknownValues(length: number): Float64Array {
    return new Float64Array(this.spend(length)).fill(NaN);
  }

  private spend(values: number): number {
    this.budget -= values;
    if (this.budget < 0)
      this.reading.input.fail("too-large", "the fields have too many steps that each cover little of the mesh");
    return values;
  }

  private nodeOf(tag: number): number {
    return (this.nodeIndex ??= indexTags([this.mesh.nodeTags])).get(tag);
  }

  private elements(): { index: TagIndex; starts: Int32Array; blockOf: Int32Array } {
    if (this.elementIndex) return this.elementIndex;
    const { aliases, mesh } = this;
    const index = indexTags(mesh.blocks.map(({ tags }) => tags));
    for (let i = 0; i < aliases.length; i += 2) index.set(aliases[i], index.get(aliases[i + 1]));
    const starts = blockStarts(mesh);
    const blockOf = new Int32Array(starts[mesh.blocks.length]);
    mesh.blocks.forEach((_, block) => blockOf.fill(block, starts[block], starts[block + 1]));
    return (this.elementIndex = { index, starts, blockOf });
  }
}

/** A node of a cell that should have a value and has none. A field of degree 1 needs only the corners. */
export function firstBareNode(mesh: Mesh, values: Float64Array, components: number): number | undefined {
  if (!values.includes(NaN)) return undefined;
  const dim = meshDimension(mesh);
  const cells = mesh.blocks.filter(({ type }) => type.dim === dim);
  const isBare = (node: number): boolean => Number.isNaN(values[node * components]);
  const isHighOrder = cells.some(({ type, nodes }) =>
    nodes.some((node, at) => at % type.width >= type.corners && !isBare(node)),
  );
  for (const { type, nodes } of cells) {
    const bare = nodes.find((node, at) => (isHighOrder || at % type.width < type.corners) && isBare(node));
    if (bare !== undefined) return bare;
  }
  return undefined;
}
