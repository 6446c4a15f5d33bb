import { SHAPES } from "../../mesh/elementTypes.js";
import { entityLabel, groupLabel } from "../wording.js";
import type { Survey } from "./survey.js";

/** Faces, lines and points that are no side of a cell: a condition set on them reaches nothing. One finding an entity. */
export function checkDetached(survey: Survey): void {
  const { index, mesh, signs } = survey;
  const detachedByEntity = new Map<number, number[]>();
  for (let dim = 0; dim < index.dim; dim++) {
    index.forEach(dim, (element, { entity }) => {
      // Gmsh saves every point of the geometry, centres of arcs too, unless there are groups.
      if (!signs[element] || (dim === 0 && !mesh.entities[entity].groups.length)) return;
      if (isSide(survey, element) || survey.touchesExplained(index.cornersOf(element))) return;
      if (!detachedByEntity.get(entity)?.push(element)) detachedByEntity.set(entity, [element]);
    });
  }
  for (const [element, ...others] of detachedByEntity.values()) {
    const entity = index.entityOf(element);
    const { dim, groups } = entity;
    const owner = groups.length ? `group ${groupLabel(mesh, dim, groups[0])}` : entityLabel(entity);
    const rest = others.length ? ` Nor ${others.length > 1 ? "are" : "is"} ${survey.elements(others)}.` : "";
    survey.findings.add(groups.length ? "warning" : "info", "detached-element", others.length, () => ({
      element,
      message: `${survey.subject(element)}, of ${owner}, is not ${["a node", "an edge", "a face"][dim]} of any element.${rest}`,
    }));
  }
}

function isSide({ index }: Survey, element: number): boolean {
  const { dim } = index.typeOf(element);
  const corners = index.cornersOf(element);
  for (const host of index.elementsAt(corners[0])) {
    const { type, nodes } = index.blockOf(host);
    if (type.dim <= dim) continue;
    if (dim === 0) return true;
    const at = index.placeInBlock(host) * type.width;
    let shared = 0;
    for (let i = 0; i < type.corners; i++) if (corners.includes(nodes[at + i])) shared++;
    if (shared < corners.length) continue;
    const sides = dim === 1 ? SHAPES[type.shape].edges : SHAPES[type.shape].faces;
    if (sides.some((side) => side.length === corners.length && side.every((i) => corners.includes(nodes[at + i]))))
      return true;
  }
  return false;
}
