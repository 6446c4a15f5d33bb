import { joinBlocks } from "../mesh/blocks.js";
import { meshDimension, type ElementBlock, type Mesh } from "../mesh/mesh.js";
import { ALONE, type Crew } from "../support/crew.js";
import { SILENT, type Progress } from "../support/progress.js";
import { conserve } from "./conserve.js";
import { donorsIn, type Donor } from "./donors.js";
import { inScheme } from "./elementValues.js";
import type { ElementField, Field, NodeField } from "./field.js";
import { brokenField, nodalField } from "./simplexField.js";
import { interpolateOnSimplices, joinValues, unchangedBlocks } from "./transferElements.js";
import { interpolateAtNodes } from "./transferNodes.js";

export type TransferMode = "interpolate" | "conservative";

/**
 * Every field and time step of `from` on the mesh `to`, each in its own kind and degree. The meshes share their
 * entities, and values never cross from one to another. `nodeOrigins` gives for each new node the old one, or -1.
 */
export function transferFields(
  from: Mesh,
  to: Mesh,
  nodeOrigins: Int32Array,
  mode: TransferMode,
  progress: Progress = SILENT,
  crew: Crew = ALONE,
): Field[] {
  const transfer = new Transfer(from, to, unmoved(from, to, nodeOrigins), mode === "conservative", crew);
  const atNodes = transfer.nodeFields(from.fields.filter((field) => field.kind === "node"));
  const onElements = transfer.elementFields(from.fields.filter((field) => field.kind !== "node"));
  if (transfer.domainChange > 0) {
    progress.warn(
      `a region changed in size by ${(100 * transfer.domainChange).toPrecision(2)}%, and the integrals of its fields ` +
        "change with it: --boundary exact keeps the domain",
    );
  }
  return from.fields.flatMap((field): Field[] => (field.kind === "node" ? atNodes : onElements).splice(0, 1));
}

class Transfer {
  /** The largest share by which the measure changed where an integral was to be kept. */
  domainChange = 0;
  private readonly donorOf: (block: ElementBlock) => Donor | undefined;

  constructor(
    private readonly from: Mesh,
    private readonly to: Mesh,
    private readonly nodeOrigins: Int32Array,
    private readonly conservative: boolean,
    crew: Crew,
  ) {
    this.donorOf = donorsIn(from, nodeOrigins, crew);
  }

  nodeFields(fields: NodeField[]): NodeField[] {
    if (!fields.length) return [];
    const results = interpolateAtNodes(this.to, this.nodeOrigins, fields, this.donorOf);
    if (this.conservative) this.conserveAtNodes(fields, results);
    return results;
  }

  elementFields(fields: ElementField[]): ElementField[] {
    const results = fields.map((field): ElementField => {
      const steps = field.steps.map((step) => ({ ...step, values: this.to.blocks.map(() => undefined) }));
      return { ...field, steps };
    });
    const steps = fields.flatMap((field, f) =>
      field.steps.map(({ values }, step) => ({ field, step, old: values, filled: results[f].steps[step].values })),
    );
    this.to.blocks.forEach((block, b) => {
      if (!steps.length) return;
      const parts = unchangedBlocks(this.from, block, this.nodeOrigins);
      if (parts) {
        for (const { old, filled } of steps) filled[b] = joinValues(this.from, parts, old);
        return;
      }
      const donor = this.donorOf(block);
      if (!donor) return;
      const simplices = joinBlocks([block], this.to.points);
      const pairs = steps.flatMap(({ field, step, old, filled }) => {
        const source = donor.hasValues(old, block.entity) && donor.field(field, step);
        return source
          ? [{ source, target: brokenField(simplices, source.degree, source.components), field, filled }]
          : [];
      });
      interpolateOnSimplices(donor, simplices, pairs);
      if (this.conservative) this.noteChange(conserve(donor, simplices, pairs));
      for (const { target, field, filled } of pairs)
        filled[b] = inScheme(target.values, target.components, simplices.dim, target.degree, field.scheme);
    });
    return results;
  }

  private conserveAtNodes(fields: NodeField[], results: NodeField[]): void {
    const dim = meshDimension(this.to);
    const top = this.to.blocks.filter(({ type, tags }) => type.dim === dim && tags.length);
    const cells = top.filter(({ type }) => type.simplex);
    const donor = cells.length > 0 && this.donorOf(cells[0]);
    if (!donor) return;
    // The integral over the elements that stay must stay too, and periodic nodes must go on agreeing.
    const fixed = new Uint8Array(this.nodeOrigins.length);
    for (const { type, nodes } of top) if (!type.simplex) for (const node of nodes) fixed[node] = 1;
    for (const { pairs } of this.to.periodic) for (const node of pairs) fixed[node] = 1;
    const simplices = joinBlocks(cells, this.to.points);
    const pairs = fields.flatMap((field, f) =>
      field.steps.flatMap((_, step) => {
        const source = donor.field(field, step);
        const target = nodalField(simplices, results[f].steps[step].values, field.components);
        return source && target ? [{ source, target }] : [];
      }),
    );
    this.noteChange(conserve(donor, simplices, pairs, fixed));
  }

  private noteChange(share: number): void {
    this.domainChange = Math.max(this.domainChange, share);
  }
}

/** The origins, less those of nodes that have moved. */
function unmoved({ points: old }: Mesh, { points }: Mesh, nodeOrigins: Int32Array): Int32Array {
  const kept = nodeOrigins.slice();
  for (let node = 0; node < kept.length; node++) {
    for (let axis = 0; axis < 3 && kept[node] >= 0; axis++)
      if (old[3 * kept[node] + axis] !== points[3 * node + axis]) kept[node] = -1;
  }
  return kept;
}
