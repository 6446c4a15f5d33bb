import { nearestInSimplex } from "../../mesh/barycentric.js";
import { BoxTree, type BoxVisitor } from "../../numeric/boxTree.js";
import { between, load, norm, vector } from "../../numeric/vector.js";
import { capitalised, plural } from "../../support/words.js";
import { gaugeOf } from "../gauge.js";
import { clusters } from "./clusters.js";
import type { Facets } from "./facets.js";
import { centreOf } from "./overlaps.js";
import type { Survey } from "./survey.js";

/** Two free facets touch if they are nearer than this share of the thinner of their cells. */
const TOUCHING = 1e-3;
/** Bounds the search where very many facets lie through each other. */
const MOST_VISITS = 512;

interface FreeFacet {
  cell: number;
  corners: Int32Array;
  tolerance: number;
}

/** The centre of the first lies on the second. */
type Contact = [FreeFacet, FreeFacet];

const [point, gap] = [vector(), vector()];
const weights = new Float64Array(3);
const half = new Int32Array(3);

/** Where cells touch without sharing a facet: cracks, hanging nodes and faces that do not match. One finding a seam. */
export function checkSeams(survey: Survey, facets: Facets, free: number[]): void {
  const { index, mesh, signs } = survey;
  const candidates = free
    .filter((facet) => signs[facets.cellOf(facet)])
    .map((facet): FreeFacet => {
      const cell = facets.cellOf(facet);
      const thickness = gaugeOf(index.typeOf(cell)).take(mesh.points, index.nodesOf(cell), 0).thickness();
      return { cell, corners: facets.cornersOf(facet), tolerance: TOUCHING * thickness + survey.rounding };
    })
    .filter(({ corners }) => !survey.touchesExplained(corners));
  const seams = clusters(findContacts(mesh.points, candidates), ([a, b]) => [...a.corners, ...b.corners]);
  for (const seam of seams) {
    report(survey, seam);
    for (const { cell } of seam.flat()) for (const node of index.nodesOf(cell)) survey.explained[node] = 1;
  }
}

function findContacts(points: Float64Array, facets: FreeFacet[]): Contact[] {
  const tree = new BoxTree(facets.length, (item, box) => {
    box.fill(Infinity, 0, 3).fill(-Infinity, 3);
    for (const corner of facets[item].corners) {
      for (let axis = 0; axis < 3; axis++) {
        box[axis] = Math.min(box[axis], points[3 * corner + axis]);
        box[3 + axis] = Math.max(box[3 + axis], points[3 * corner + axis]);
      }
    }
  });
  const contacts: Contact[] = [];
  const centre = vector();
  let own: FreeFacet;
  let visits = 0;
  const visitor: BoxVisitor = {
    reachSquared: 0,
    visit(item) {
      const other = facets[item];
      const touches =
        other.cell !== own.cell && liesOn(points, centre, other, Math.min(own.tolerance, other.tolerance));
      if (touches) contacts.push([own, other]);
      // One contact is enough to put a facet in its seam.
      if (touches || ++visits === MOST_VISITS) visitor.reachSquared = -1;
    },
  };
  for (own of facets) {
    visits = 0;
    visitor.reachSquared = own.tolerance ** 2;
    tree.search(centreOf(points, own.corners, centre), centre, visitor);
  }
  return contacts;
}

function liesOn(points: Float64Array, place: Float64Array, { corners }: FreeFacet, tolerance: number): boolean {
  if (nearestInSimplex(points, Math.min(corners.length - 1, 2), corners, 0, place, weights) <= tolerance ** 2)
    return true;
  if (corners.length < 4) return false;
  for (let i = 0; i < 3; i++) half[i] = corners[(i + 2) % 4];
  return nearestInSimplex(points, 2, half, 0, place, weights) <= tolerance ** 2;
}

function report(survey: Survey, seam: Contact[]): void {
  const { points } = survey.mesh;
  /** For each node the earlier one that it repeats, and for each hanging node the cell on whose side it lies. */
  const [twins, hanging] = [new Map<number, number>(), new Map<number, number>()];
  for (const [own, other] of seam) {
    const tolerance = Math.min(own.tolerance, other.tolerance);
    for (const node of own.corners) {
      const twin = other.corners.find((corner) => norm(between(points, node, corner, gap)) <= tolerance);
      if (twin === undefined) {
        if (liesOn(points, load(points, node, point), other, tolerance)) hanging.set(node, other.cell);
      } else if (twin !== node) twins.set(Math.max(node, twin), Math.min(node, twin));
    }
  }
  const side = survey.index.dim === 3 ? "face" : "edge";
  const others = (count: number, noun: string): string =>
    count > 1 ? ` The same holds for ${plural(count - 1, `more ${noun}`)} along this seam.` : "";
  if (twins.size >= Math.max(1, hanging.size)) {
    const [node, twin] = earliest(twins);
    survey.findings.add("warning", "crack", twins.size, () => ({
      node,
      message:
        `Crack: ${survey.nodes([twin, node])} coincide at ${survey.place([node])}, ` +
        `so the elements on the two sides are not joined.${others(twins.size, "pair")}`,
    }));
  } else if (hanging.size) {
    const [node, cell] = earliest(hanging);
    survey.findings.add("warning", "hanging-node", hanging.size, () => ({
      node,
      message:
        `${capitalised(survey.nodes([node]))} hangs: it lies on ${side === "face" ? "a" : "an"} ${side} of ${survey.element(cell)}, ` +
        `which does not have it as a corner.${others(hanging.size, "node")}`,
    }));
  } else {
    const [own, other] = seam[0];
    survey.findings.add("warning", "mismatched-faces", seam.length, () => ({
      element: own.cell,
      message:
        `${survey.subject(own.cell)} touches ${survey.element(other.cell)} at ${survey.place(own.corners)}, ` +
        `but their ${side}s do not match.`,
    }));
  }
}

function earliest(byNode: Map<number, number>): [number, number] {
  return [...byNode].reduce((first, next) => (next[0] < first[0] ? next : first));
}
