import type { ElementBlock } from "../../mesh/mesh.js";
import { between, cross, dot, norm, normalize, vector, type Vector } from "../../numeric/vector.js";
import { figure } from "../../support/words.js";
import { gaugeOf } from "../gauge.js";
import { jacobianOf } from "../validity.js";
import { MEASURE_NAMES } from "../wording.js";
import type { Survey } from "./survey.js";

/** An element thinner than this share of its length has no digits left to be solved with. */
const FLAT = 1e-13;
/** A Jacobian that dips no further below zero than this share of its size only touches it, as at a quarter point. */
const TOUCHING = 1e-9;

const [u, v, normal] = Array.from({ length: 3 }, vector);

/** Finds the elements that are degenerate or tangled, and the sign of the others. `facing` is that of a flat mesh. */
export function checkElements(survey: Survey, facing: Vector | undefined): void {
  const { index, signs } = survey;
  // A flat cell explains its flat faces, so cells come first.
  for (let dim = index.dim; dim > 0; dim--) {
    const isCell = dim === index.dim;
    index.forEach(dim, (element, block, at) => {
      const repeated = repeatedNode(block, at);
      const sign = signOf(survey, block, at, isCell ? facing : undefined);
      if (repeated >= 0) reportRepeated(survey, element, repeated, sign === 1 && !block.type.simplex);
      else if (Number.isNaN(sign)) reportTangled(survey, element, facing);
      else if (sign) signs[element] = sign;
      else if (!isCell && index.nodesOf(element).every((node) => survey.explained[node])) survey.blame(element);
      else reportFlat(survey, element);
    });
  }
}

/** The normal of the plane in which all cells lie, if they are surface elements and there is one. Upwards if it can be. */
export function facingOf({ index, mesh: { points }, extent, rounding }: Survey): Vector | undefined {
  if (index.dim !== 2) return undefined;
  const facing = vector();
  let [largest, origin, flat] = [0, 0, true];
  index.forEach(2, (_, { nodes }, at) => {
    const area = norm(
      cross(between(points, nodes[at], nodes[at + 1], u), between(points, nodes[at], nodes[at + 2], v), normal),
    );
    if (!(area > largest)) return;
    [largest, origin] = [area, nodes[at]];
    facing.set(normal);
  });
  normalize(facing);
  const tolerance = 1e-9 * extent + rounding;
  index.forEach(2, (_, { nodes, type }, at) => {
    for (let k = at; flat && k < at + type.width; k++)
      flat = Math.abs(dot(between(points, origin, nodes[k], u), facing)) <= tolerance;
  });
  return flat && largest ? facing.map((part) => (facing[2] < 0 ? -part : part)) : undefined;
}

function repeatedNode({ nodes, type }: ElementBlock, at: number): number {
  // A curved line may close on itself.
  const first = type.dim === 1 && type.order > 1 ? at + 1 : at;
  for (let i = first + 1; i < at + type.width; i++)
    for (let j = first; j < i; j++) if (nodes[i] === nodes[j]) return nodes[i];
  return -1;
}

/** 1 or -1; 0 for an element that is flat, and NaN for one whose Jacobian changes sign. */
function signOf(
  { mesh: { points }, index, rounding }: Survey,
  block: ElementBlock,
  at: number,
  facing?: Vector,
): number {
  const { type, nodes } = block;
  if (type.dim === 1) return norm(between(points, nodes[at], nodes[at + type.width - 1], u)) > rounding ? 1 : 0;
  if (type.simplex && type.order === 1) return straightSign(points, block, at, rounding, facing);
  const jacobian = jacobianOf(type).expand(points, nodes, at, facing);
  const size = jacobian.size();
  const length = longestFromFirst(points, block, at);
  if (size <= 8 * Number.EPSILON * length ** type.dim) return 0;
  if (type.dim < index.dim || jacobian.exceeds(-TOUCHING * size)) return 1;
  return jacobian.staysBelow(TOUCHING * size) ? -1 : NaN;
}

function straightSign(
  points: Float64Array,
  { type, nodes }: ElementBlock,
  at: number,
  rounding: number,
  facing?: Vector,
): number {
  const gauge = gaugeOf(type).take(points, nodes, at);
  const determinant = gauge.determinant(0);
  const length = Math.sqrt(gauge.normSquared(0));
  if (gauge.thickness() <= FLAT * length + rounding) return 0;
  // A needle of four points in a line has a thickness that is one rounding error over another.
  if (type.dim === 3) return Math.abs(determinant) > Number.EPSILON * length ** 3 ? Math.sign(determinant) : 0;
  if (!facing) return 1;
  cross(between(gauge.offsets, 0, 1, u), between(gauge.offsets, 0, 2, v), normal);
  return dot(normal, facing) < 0 ? -1 : 1;
}

function longestFromFirst(points: Float64Array, { type, nodes }: ElementBlock, at: number): number {
  let longest = 0;
  for (let k = at + 1; k < at + type.corners; k++)
    longest = Math.max(longest, norm(between(points, nodes[at], nodes[k], u)));
  return longest;
}

/** Some solvers take a hexahedron or a quadrilateral with a collapsed edge for the simpler shape that is left. */
function reportRepeated(survey: Survey, element: number, node: number, hasShape: boolean): void {
  survey.discard(element);
  survey.findings.add(hasShape ? "warning" : "error", "degenerate-element", 1, () => ({
    element,
    message: `${survey.subject(element)} is ${hasShape ? "collapsed" : "degenerate"}: it names ${survey.nodes([node])} twice.`,
  }));
}

function reportFlat(survey: Survey, element: number): void {
  const { index, mesh, rounding } = survey;
  survey.blame(element);
  survey.findings.add("error", "degenerate-element", 0, () => {
    const corners = [...index.cornersOf(element)];
    const { dim } = index.typeOf(element);
    const met = corners.filter((a) => corners.some((b) => a !== b && norm(between(mesh.points, a, b, u)) <= rounding));
    const cause = met.length
      ? `${survey.nodes(met)} coincide`
      : `its corners lie in ${dim === 3 ? "a plane" : "a line"}`;
    return {
      element,
      message: `${survey.subject(element)} is degenerate: it has no ${MEASURE_NAMES[dim]}, as ${cause}.`,
    };
  });
}

function reportTangled(survey: Survey, element: number, facing: Vector | undefined): void {
  const { index, mesh } = survey;
  const type = index.typeOf(element);
  const jacobian = jacobianOf(type).expand(mesh.points, index.nodesOf(element), 0, facing);
  const [least, most] = [jacobian.minimum(), jacobian.maximum()];
  const ratio = Math.abs(least) < most ? least / most : most / least;
  const cause =
    type.order > 1
      ? "It is curved so much that it folds over itself"
      : "It is not convex, or its nodes are out of order";
  survey.blame(element);
  survey.findings.add("error", "invalid-element", -ratio, () => ({
    element,
    message: `${survey.subject(element)} is invalid: its Jacobian changes sign (least over greatest: ${figure(ratio, 3)}). ${cause}.`,
  }));
}
