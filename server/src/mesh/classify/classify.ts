import { InputError } from "../../support/errors.js";
import { SILENT, type Progress } from "../../support/progress.js";
import type { Complex, Patch } from "../complex.js";
import type { ElementBlock, Mesh } from "../mesh.js";
import { freezePeriodicSides, pinPeriodicPoints } from "../periodic/freeze.js";
import { findGluings } from "../periodic/gluings.js";
import { isPlanar, straightMeasure, type SimplexMesh } from "../simplexMesh.js";
import { facetNeighbours, MANY_NEIGHBOURS } from "../topology.js";
import { elementTags, gatherCells, type Cells } from "./cells.js";
import { entitiesOfGroups, findLabelledSides } from "./labelled.js";
import { signedMeasure } from "./orientation.js";
import { PatchFinder, type BoundarySettings } from "./patches.js";
import { sideMesh } from "./sides.js";

/** A mesh, taken apart into what adapts and what does not. */
export interface Model {
  complex: Complex;
  /** The number in the mesh of the element that each cell is. */
  cellElements: Int32Array;
  /** The cells that are folded or flat, and their tags in the file. They keep their negative or zero measure. */
  invalid: { cells: number[]; tags: number[] };
  /** The elements that stay as they are: other shapes, and simplices that are no side of a cell. */
  passive: ElementBlock[];
}

/** `held` are cells, numbered as any classification of this mesh numbers them, that stay like a kept group. */
export type ClassifySettings = BoundarySettings & { keep: readonly string[]; held?: readonly number[] };

/** Finds the cells of a mesh, every feature that must survive, and which sides are copies of each other. */
export function classify(mesh: Mesh, settings: ClassifySettings, progress: Progress): Model {
  const model = findFeatures(mesh, settings, false, progress);
  if (!mesh.periodic.length) return model;
  if (mesh.periodic.some(({ dim }) => dim >= model.complex.dim))
    progress.warn("regions that were periodic copies of each other adapt on their own");
  model.complex.gluings = findGluings(mesh, model.complex);
  if (model.complex.gluings) return model;
  progress.warn(
    "the periodic sides keep their elements, because the file does not show them to be images of each other",
  );
  return findFeatures(mesh, settings, true, SILENT);
}

/** From the highest dimension down. */
function findFeatures(mesh: Mesh, settings: ClassifySettings, freezePeriodic: boolean, progress: Progress): Model {
  const kept = entitiesOfGroups(mesh, settings.keep).map((chosen, entity) =>
    mesh.entities[entity].required ? 1 : chosen,
  );
  const cells = gatherCells(mesh, progress);
  const { dim } = cells.simplices;
  const planar = isPlanar(cells.simplices);
  const solid = planar || dim === 3;
  if (solid) refuseOverlaps(mesh, cells);

  const { features, passive } = findLabelledSides(mesh, cells);
  const links = mesh.periodic.filter((link) => link.dim < dim);
  if (freezePeriodic) freezePeriodicSides(mesh, links, cells, features);
  else pinPeriodicPoints(links, cells, features);

  const patches: Patch[] = [];
  const finder = new PatchFinder(features, kept, settings, patches);
  const simplices: SimplexMesh[] = [];
  simplices[dim] = cells.simplices;
  finder.labelCells(cells, solid, settings.held);
  for (let d = dim - 1; d >= 0; d--) {
    simplices[d] = sideMesh(features[d].sides, cells.simplices, cells.around);
    if (d > 0) finder.labelSides(simplices[d], facetNeighbours(simplices[d]));
    else finder.labelCorners(simplices[0]);
  }
  if (finder.outvoted)
    progress.warn(`${finder.outvoted} elements ran against the rest of their entity, and are turned to agree`);

  const origins = new Int32Array(mesh.points.length / 3).map((_, node) => node);
  const invalid = invalidCells(cells.simplices, solid);
  return {
    complex: { dim, planar, points: mesh.points, origins, simplices, patches },
    cellElements: cells.elements,
    invalid: {
      cells: invalid,
      tags: elementTags(
        mesh,
        invalid.map((cell) => cells.elements[cell]),
      ),
    },
    passive,
  };
}

function invalidCells(cells: SimplexMesh, solid: boolean): number[] {
  const invalid: number[] = [];
  for (let cell = 0; cell < cells.count; cell++) {
    const measure = solid
      ? signedMeasure(cells, cell)
      : straightMeasure(cells.points, 2, cells.nodes, cell * cells.width);
    if (!(measure > 0)) invalid.push(cell);
  }
  return invalid;
}

/** Cells that fill their space can meet only in twos. */
function refuseOverlaps(mesh: Mesh, { simplices, neighbours, elements }: Cells): void {
  const slot = neighbours.indexOf(MANY_NEIGHBOURS);
  if (slot < 0) return;
  const [tag] = elementTags(mesh, [elements[Math.floor(slot / (simplices.dim + 1))]]);
  throw new InputError(
    `elements overlap: ${simplices.dim === 3 ? "a face" : "an edge"} of element ${tag} belongs to more than two`,
  );
}
