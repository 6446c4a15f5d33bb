import { plural } from "../../support/words.js";
import { clusters } from "./clusters.js";
import type { Facets } from "./facets.js";
import type { Survey } from "./survey.js";

/** For a surface that must be closed: each connected border. */
export function checkHoles(survey: Survey, facets: Facets, free: number[]): void {
  for (const border of clusters(free, (facet) => facets.cornersOf(facet))) {
    const nodes = Int32Array.from(new Set(border.flatMap((facet) => [...facets.cornersOf(facet)])));
    if (nodes.every((node) => survey.explained[node])) continue;
    const element = facets.cellOf(border[0]);
    survey.findings.add("warning", "hole", border.length, () => ({
      element,
      message:
        `The surface has a hole round ${survey.place(nodes)}, with ${plural(border.length, "open edge")}; ` +
        `one is an edge of ${survey.element(element)}.`,
    }));
  }
}
