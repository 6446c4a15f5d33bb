import type { Mesh } from "../../mesh/mesh.js";
import type { ElementIndex } from "../elementIndex.js";
import { Judge } from "../judge.js";
import type { NamedMetric } from "../ownMetric.js";
import { checkDetached } from "./detached.js";
import { checkDuplicates } from "./duplicates.js";
import { checkElements, facingOf } from "./elements.js";
import { Facets } from "./facets.js";
import type { Findings, Severity } from "./findings.js";
import { checkHoles } from "./holes.js";
import { checkMetric } from "./metric.js";
import { checkCoincidence, checkUnused } from "./nodes.js";
import { checkOrientation, reportReversed, type Misoriented } from "./orientation.js";
import { checkCrowds, checkIntrusions } from "./overlaps.js";
import { checkShapes, type QualitySummary, type Thresholds } from "./poorShapes.js";
import { checkSeams } from "./seams.js";
import { Survey } from "./survey.js";

export interface Circumstances {
  /** A metric that is only presumed to be one has its faults reported with less severity. */
  metric?: NamedMetric & { severity: Severity };
  /** The mesh is a surface that should bound a body. */
  closed?: boolean;
  /** Part of the file could not be read, so whatever seems to be missing may not be. */
  partial?: boolean;
}

export interface Inspection {
  index: ElementIndex;
  findings: Findings;
  misoriented: Misoriented;
  quality?: QualitySummary;
}

/** Runs every check, causes before their consequences: a check passes over what an earlier one has explained. */
export function inspect(
  mesh: Mesh,
  settings: Thresholds & { maxDiagnostics: number },
  { metric, closed = false, partial = false }: Circumstances = {},
): Inspection {
  const survey = new Survey(mesh, settings.maxDiagnostics);
  const { index, findings } = survey;
  const inspection: Inspection = { index, findings, misoriented: { inverted: [], reversed: [] } };
  if (metric) checkMetric(survey, metric, metric.severity);
  const facing = facingOf(survey);
  checkElements(survey, facing);
  checkDuplicates(survey);
  if (index.dim > 1) {
    const solid = index.dim === 3 || facing !== undefined;
    const facets = new Facets(index, survey.discarded);
    const free = facets.free();
    if (solid || closed) checkCrowds(survey, facets, solid);
    inspection.misoriented = checkOrientation(survey, facets, facing);
    if (solid) checkIntrusions(survey, facets, free);
    reportReversed(survey, inspection.misoriented.reversed);
    checkSeams(survey, facets, free);
    if (closed && !partial) checkHoles(survey, facets, free);
    inspection.quality = checkShapes(survey, new Judge(index, metric?.tensors), settings);
  }
  checkCoincidence(survey);
  if (!partial) {
    checkDetached(survey);
    // A file of nodes alone is a cloud of points, or holds a field for another.
    if (index.count) checkUnused(survey);
  }
  return inspection;
}
