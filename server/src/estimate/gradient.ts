import { referenceSimplex } from "../mesh/reference.js";
import { PatchFit, type Samples } from "./patchFit.js";
import type { Sites } from "./sites.js";

/**
 * The gradient at the samples' own nodes, three numbers for each component: that of the polynomials fitted round a cell's
 * corners, blended (Zhang and Naga 2005). Unlike the cells' own gradients, it is smooth enough to differentiate again.
 */
export function recoverGradient(points: Float64Array, sites: Sites, samples: Samples): Float64Array {
  const { dim, cells, ofCorner, axes } = sites;
  const { dofs, positions, components } = samples;
  const { width, barycentric } = referenceSimplex(dim, samples.degree);
  const patch = new PatchFit(points, sites, samples, Math.max(samples.degree, 1) + 2);
  const { basis } = patch.fit;
  const gradient = new Float64Array(positions.length * components);
  const shares = new Float64Array(positions.length / 3);
  const doneBy = new Int32Array(shares.length).fill(-1);
  const polynomials = new Float64Array(components * basis.count);
  const [variables, powers] = [new Float64Array(3), new Float64Array(basis.count)];

  const addAt = (site: number, node: number, share: number): void => {
    patch.variablesAt(site, positions, node, variables);
    basis.evaluate(variables, 0, share, powers);
    shares[node] += share;
    for (let c = 0; c < components; c++) {
      for (let axis = 0; axis < dim; axis++) {
        let slope = 0;
        for (let i = 0; i < basis.starts[basis.degree]; i++) {
          slope +=
            (basis.exponents[3 * i + axis] + 1) *
            polynomials[c * basis.count + basis.raised[i * dim + axis]] *
            powers[i];
        }
        slope /= patch.radii[axis];
        for (let j = 0; j < 3; j++) gradient[3 * (node * components + c) + j] += slope * axes[9 * site + 3 * axis + j];
      }
    }
  };

  for (let site = 0; site < sites.count; site++) {
    if (!patch.moveTo(site)) continue;
    for (let c = 0; c < components; c++) {
      patch.solve(c);
      polynomials.set(patch.coefficients, c * basis.count);
    }
    for (let k = cells.starts[site]; k < cells.starts[site + 1]; k++) {
      const cell = cells.items[k];
      const corner = ofCorner.indexOf(site, cell * (dim + 1)) - cell * (dim + 1);
      for (let i = 0; i < width; i++) {
        const node = dofs[cell * width + i];
        const share = barycentric[i * (dim + 1) + corner];
        if (share > 0 && doneBy[node] !== site) addAt(site, node, share);
        doneBy[node] = site;
      }
    }
  }
  return gradient.map((sum, i) => sum / shares[Math.floor(i / (3 * components))]);
}
