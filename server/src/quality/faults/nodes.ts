import { between, norm, vector } from "../../numeric/vector.js";
import { capitalised, plural } from "../../support/words.js";
import type { Survey } from "./survey.js";

/** Nodes coincide within this share of the mesh, as in Gmsh, provided that it is a small share of their elements too. */
const OF_MESH = 1e-8;
const OF_ELEMENT = 1e-3;
/** No row of a structured mesh is perpendicular to this unit vector. */
const DIRECTION = [0.7236067977, 0.5257311121, 0.4472135955];
/** Bounds the search among a heap of nodes in one place. */
const MOST_COMPARISONS = 32;

const gap = vector();

/** Sorts the nodes along one direction, where those that coincide come together. */
export function checkCoincidence(survey: Survey): void {
  const { mesh, extent, explained } = survey;
  const { points, nodeTags } = mesh;
  const tolerance = OF_MESH * extent + survey.rounding;
  // A key holds the step along the direction and the node, so that the native sort of numbers can be used.
  const room = 2 ** Math.ceil(Math.log2(nodeTags.length + 1));
  const step = Math.max(tolerance, (extent * room) / 2 ** 50) || 1;
  const keys = new Float64Array(nodeTags.length);
  let count = 0;
  for (let node = 0, origin = -1; node < nodeTags.length; node++) {
    if (explained[node]) continue;
    between(points, origin < 0 ? (origin = node) : origin, node, gap);
    const along = extent + DIRECTION[0] * gap[0] + DIRECTION[1] * gap[1] + DIRECTION[2] * gap[2];
    keys[count++] = Math.floor(Math.max(0, along) / step) * room + node;
  }
  const sorted = keys.subarray(0, count).sort();
  for (let i = 0; i < count; i++) {
    for (let j = i + 1; j < count && j <= i + MOST_COMPARISONS && sorted[j] - sorted[i] < 2 * room; j++) {
      const [a, b] = [sorted[i] % room, sorted[j] % room];
      const distance = norm(between(points, a, b, gap));
      if (distance > tolerance || explained[a] || explained[b]) continue;
      if (distance <= OF_ELEMENT * Math.min(nearestOther(survey, a), nearestOther(survey, b)) && isJoint(survey, a, b))
        reportCoincident(survey, Math.min(a, b), Math.max(a, b));
    }
  }
}

/** A point of the geometry, such as the centre of an arc, may lie on a node of the mesh without being meant as one. */
function isJoint({ index }: Survey, a: number, b: number): boolean {
  return [a, b].every((node) => {
    const elements = index.elementsAt(node);
    return !elements.length || elements.some((element) => index.typeOf(element).dim > 0);
  });
}

function nearestOther({ index, mesh }: Survey, node: number): number {
  let nearest = Infinity;
  for (const element of index.elementsAt(node))
    for (const other of index.nodesOf(element))
      if (other !== node) nearest = Math.min(nearest, norm(between(mesh.points, node, other, gap)));
  return nearest;
}

function reportCoincident(survey: Survey, first: number, second: number): void {
  const isUsed = (node: number): boolean => survey.index.elementsAt(node).length > 0;
  const [kept, node] = isUsed(second) && !isUsed(first) ? [second, first] : [first, second];
  survey.explained[node] = 1;
  survey.findings.add("warning", "coincident-nodes", 0, () => ({
    node,
    message:
      `${capitalised(survey.nodes([node]))} coincides with ${survey.nodes([kept])} at ${survey.place([node])}` +
      `${isUsed(node) ? "" : ", and no element uses it"}.`,
  }));
}

/** One finding for each run of unused nodes. */
export function checkUnused(survey: Survey): void {
  const { mesh, explained } = survey;
  const used = explained.slice();
  for (const { nodes } of mesh.blocks) for (let k = 0; k < nodes.length; k++) used[nodes[k]] = 1;
  for (let next = used.indexOf(0); next >= 0;) {
    const node = next;
    const found = used.indexOf(1, node);
    const end = found < 0 ? used.length : found;
    survey.findings.add("warning", "unused-node", end - node, () => ({
      node,
      message: `No element uses ${survey.nodes([node])}${end - node > 1 ? ` or the ${plural(end - node - 1, "node")} after it` : ""}.`,
    }));
    next = used.indexOf(0, end);
  }
}
