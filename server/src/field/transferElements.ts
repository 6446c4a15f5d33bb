import type { ElementBlock, Mesh } from "../mesh/mesh.js";
import { referenceSimplex } from "../mesh/reference.js";
import { SimplexMap } from "../mesh/simplexMap.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { vector } from "../numeric/vector.js";
import { endToEnd } from "../support/ranges.js";
import type { Donor } from "./donors.js";
import type { SimplexField } from "./field.js";
import { defineFindingTask, runFinding } from "./finder.js";
import { evaluate } from "./simplexField.js";

/** A node on a jump takes the value on its own simplex's side: it is looked for this far towards the middle. */
const INSET = 1e-5;

/** One time step of a field on the old simplices and on the new. */
export interface FieldPair {
  source: SimplexField;
  target: SimplexField;
}

/** Fills discontinuous targets with their sources' values at their nodes. */
export function interpolateOnSimplices(donor: Donor, simplices: SimplexMesh, pairs: readonly FieldPair[]): void {
  for (const degree of new Set(pairs.map(({ target }) => target.degree))) {
    const alike = pairs.filter(({ target }) => target.degree === degree);
    const data = { simplices, degree, sources: alike.map(({ source }) => source) };
    const { width } = referenceSimplex(simplices.dim, degree);
    const ranges = runFinding(donor, VALUES_ON_SIMPLICES, data, simplices.count, width);
    alike.forEach(({ target }, s) =>
      endToEnd(
        ranges.map((range) => range[s]),
        target.values,
      ),
    );
  }
}

/** For each source of this degree, its components at each node of each simplex. */
export const VALUES_ON_SIMPLICES = defineFindingTask(
  "values-on-simplices",
  (finder, { simplices, degree, sources }: { simplices: SimplexMesh; degree: number; sources: SimplexField[] }) => {
    const { dim } = simplices;
    const map = new SimplexMap(simplices);
    const point = vector();
    const reference = referenceSimplex(dim, degree);
    const { width, barycentric } = reference;
    const inset = barycentric.map((weight) => weight + INSET * (1 / (dim + 1) - weight));
    const basis = new Float64Array(width);
    return (first, end) => {
      const results = sources.map(({ components }) => new Float64Array((end - first) * width * components));
      for (let simplex = first, item = 0; simplex < end; simplex++) {
        for (let node = 0; node < width; node++, item++) {
          const host = finder.find(map.place(simplex, inset, node * (dim + 1), point), simplices, simplex);
          if (degree > 0)
            finder.locator.shift(host, map.place(simplex, barycentric, node * (dim + 1), point), 1e3 * INSET);
          reference.basis(finder.weights, 0, basis);
          for (let s = 0; s < sources.length; s++)
            evaluate(sources[s], host, basis, results[s], item * sources[s].components);
        }
      }
      return results;
    };
  },
);

/** The numbers of the old blocks that together are this one, element for element and node for node; or undefined. */
export function unchangedBlocks(from: Mesh, block: ElementBlock, nodeOrigins: Int32Array): number[] | undefined {
  const parts: number[] = [];
  let next = 0;
  for (const [b, { entity, type, nodes }] of from.blocks.entries()) {
    if (entity !== block.entity || type.id !== block.type.id || !nodes.length) continue;
    if (!nodes.every((node) => nodeOrigins[block.nodes[next++]] === node)) return undefined;
    parts.push(b);
  }
  return next === block.nodes.length ? parts : undefined;
}

/** The values of those blocks, end to end. */
export function joinValues(
  from: Mesh,
  parts: readonly number[],
  values: readonly (Float64Array | undefined)[],
): Float64Array | undefined {
  const counts = parts.map((b) => from.blocks[b].tags.length);
  const sizes = parts.map((b, i) => (values[b]?.length ?? 0) / counts[i]);
  const size = sizes.find((own) => own > 0);
  if (!size) return undefined;
  const joined = new Float64Array(size * counts.reduce((sum, count) => sum + count)).fill(NaN);
  let at = 0;
  parts.forEach((b, i) => {
    if (sizes[i] === size) joined.set(values[b] ?? [], at);
    at += size * counts[i];
  });
  return joined;
}
