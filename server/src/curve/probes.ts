import { PatchFit, samplesOf, type Samples } from "../estimate/patchFit.js";
import type { Sites } from "../estimate/sites.js";
import { brokenField } from "../field/simplexField.js";
import { lagrangeNodes } from "../mesh/lagrange.js";
import type { Locator } from "../mesh/locator.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import type { PlanarMetric } from "../metric/planar.js";
import { monomials } from "../numeric/polynomial.js";

/** Gives a quantity at the Lagrange nodes of one degree, on the cells as they now lie. */
export type Probe = (cells: SimplexMesh, degree: number) => Samples;

/**
 * A solver's field made smooth: the polynomials of this degree that fit it round each vertex, blended. Its own pieces
 * would not do, since their kinks are of the size of the error that is to be lowered.
 */
export function recoveredProbe(locator: Locator, sites: Sites, samples: Samples, degree: number): Probe {
  const { points } = locator.mesh;
  const { components } = samples;
  const patch = new PatchFit(points, sites, samples, degree);
  const basis = monomials(2, degree);
  const size = basis.count;
  const terms = new Float64Array(sites.count * components * size).fill(NaN);
  /** For each site, the centre and the radii of its patch. */
  const frames = new Float64Array(4 * sites.count);
  for (let site = 0; site < sites.count; site++) {
    if (!patch.moveTo(site)) continue;
    frames.set([patch.centre[0], patch.centre[1], patch.radii[0], patch.radii[1]], 4 * site);
    for (let c = 0; c < components; c++) {
      patch.solve(c);
      patch.coefficients[0] += patch.base;
      terms.set(patch.coefficients, (site * components + c) * size);
    }
  }
  const [variables, powers] = [new Float64Array(3), new Float64Array(size)];
  return (cells, wanted) => {
    const result = samplesOf(cells, brokenField(cells, wanted, components));
    const { positions, values } = result;
    const width = result.dofs.length / cells.count;
    values.fill(0);
    for (let node = 0, host = -1; node < result.dofs.length; node++) {
      const [x, y] = [positions[3 * node], positions[3 * node + 1]];
      host = locator.follow(x, y, 0, host, cells.labels[Math.floor(node / width)]);
      for (let corner = 0; corner < 3; corner++) {
        const site = sites.ofCorner[3 * host + corner];
        const origin = 3 * sites.vertices[site];
        for (let i = 0, at = 9 * site; i < 2; i++, at += 3) {
          const along = sites.axes[at] * (x - points[origin]) + sites.axes[at + 1] * (y - points[origin + 1]);
          variables[i] = (along - frames[4 * site + i]) / frames[4 * site + 2 + i];
        }
        basis.evaluate(variables, 0, locator.weights[corner], powers);
        for (let c = 0, at = site * components * size; c < components; c++) {
          for (let i = 0; i < size; i++) values[node * components + c] += terms[at++] * powers[i];
        }
      }
    }
    return result;
  };
}

/** The logarithm of a metric: xx, xy and yy. */
export function metricProbe(metric: PlanarMetric): Probe {
  return (cells, degree) => {
    const { nodes, points } = lagrangeNodes(cells, degree);
    const values = new Float64Array(points.length).fill(NaN);
    for (const node of nodes) {
      if (Number.isNaN(values[3 * node]))
        values.set(metric.read(points[3 * node], points[3 * node + 1]).subarray(0, 3), 3 * node);
    }
    return { degree, components: 3, continuous: true, dofs: nodes, values, positions: points };
  };
}
