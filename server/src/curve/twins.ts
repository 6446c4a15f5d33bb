import type { Complex } from "../mesh/complex.js";
import { matchSides } from "../mesh/periodic/match.js";
import { invertMap, type Affine } from "../numeric/affine.js";

/** The nodes of periodic sides, which must be displaced alike. They are matched while the complex is straight. */
export class Twins {
  private readonly links = new Map<number, { twin: number; map: Affine }[]>();

  constructor(
    private readonly complex: Complex,
    private readonly straight: Float64Array,
  ) {
    const link = (node: number, twin: number, map: Affine): void => {
      this.links.set(node, [...(this.links.get(node) ?? []), { twin, map }]);
    };
    for (const gluing of complex.gluings ?? []) {
      const { masters, copies } = matchSides(complex, gluing);
      const back = invertMap(gluing.map);
      masters.forEach((master, k) => {
        link(master, copies[k], gluing.map);
        link(copies[k], master, back);
      });
    }
  }

  get nodes(): Iterable<number> {
    return this.links.keys();
  }

  /** Gives a node's displacement to its images. Returns it and them. */
  share(node: number): Set<number> {
    const { straight } = this;
    const { points } = this.complex;
    const family = new Set([node]);
    for (const from of family) {
      for (const { twin, map } of this.links.get(from) ?? []) {
        if (family.has(twin)) continue;
        family.add(twin);
        for (let axis = 0; axis < 3; axis++) {
          let move = 0;
          for (let j = 0; j < 3; j++) move += map[4 * axis + j] * (points[3 * from + j] - straight[3 * from + j]);
          points[3 * twin + axis] = straight[3 * twin + axis] + move;
        }
      }
    }
    return family;
  }
}
