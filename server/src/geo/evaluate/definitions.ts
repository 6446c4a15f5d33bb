import { arcOf, CURVE_LOOP, curveParts, nameOfDim, pathOf, SURFACE_LOOP, type Entity } from "../model/entities.js";
import { distance, vectorOf } from "../model/space.js";
import type { DEFINITIONS } from "../syntax/forms.js";
import { lineOf } from "../syntax/source.js";
import { isGiven, type Node } from "../syntax/tree.js";
import { addLoop, addSurface, addVolume } from "./loops.js";
import { unevaluated, UNKNOWN, type Handler, type Machine, type Tag } from "./machine.js";
import { addFullConic, addPlanarPrimitive, noteSolid } from "./primitives.js";
import { definePhysical } from "./groups.js";
import { checkedSize } from "./meshing.js";

/** Gmsh refuses an arc whose radii differ by more than this share of their sum. Below that it draws a wrong one. */
const REFUSED_RADIUS_GAP = 0.1;
const NOTICED_RADIUS_GAP = 1e-5;
const MOST_BEZIER_POINTS = 100;

/** Makes an entity under the tag that `tagNode` gives. */
function define(machine: Machine, dim: number, tagNode: Node, node: Node, make: (tag: number) => Entity): Entity {
  const { model } = machine;
  const given = machine.tag(tagNode);
  const tag = given < 0 ? model.highestTag(dim) + 1 : given;
  const earlier = model.find(dim, tag);
  if (earlier?.epoch === model.epoch && earlier.occ === model.occ) {
    const where = earlier.origin === node ? "an earlier pass of this statement" : `line ${lineOf(earlier.origin)}`;
    const file = earlier.origin.source === node.source ? "" : ` of ${earlier.origin.source.path}`;
    machine.report("error", tagNode, "repeated-tag", `${nameOfDim(dim)} ${tag} is already defined, by ${where}${file}`);
    return machine.mention(tagNode, earlier);
  }
  return machine.mention(tagNode, make(tag));
}

function pointsOf(machine: Machine, items: Tag[], list: Node, least: number, most: number, meaning: string): Entity[] {
  if (items.length < least || items.length > most)
    machine.fail(list, "arguments", `expected ${meaning}, but found ${items.length}`);
  return items.map((item) => machine.use(0, item).entity);
}

function addCurve(
  machine: Machine,
  tag: number,
  kind: string,
  controls: Entity[],
  node: Node,
  more?: Partial<Entity>,
): Entity {
  const curve = Object.assign(machine.model.create(1, tag, kind, node, curveParts(controls)), more);
  if (!curve.occ) return curve;
  const closed = controls[0] === controls.at(-1);
  // A closed B-spline gets a new point for its ends.
  if (closed && kind === "BSpline") throw UNKNOWN;
  if (kind === "Spline" || kind === "Nurbs") machine.script.inexact ??= { what: `OpenCASCADE's ${kind}`, span: node };
  curve.fixedPath = pathOf(curve);
  return curve.setParts(curve.parts.slice(0, 2));
}

function addArc(machine: Machine, tag: number, [{ text: kind }, , list, plane]: Node[], node: Node): Entity {
  const byRadius = machine.model.occ && machine.numbers(list).length > (kind === "Circle" ? 3 : 4);
  if (byRadius) return addFullConic(machine, tag, kind, list, node);
  const meaning =
    kind === "Circle" ? "3 points: start, centre and end" : "4 points: start, centre, one on the major axis, and end";
  const points = pointsOf(machine, machine.tags(list), list, 3, kind === "Circle" ? 3 : 4, meaning);
  if (kind === "Ellipse" && points.length === 3) points.splice(2, 0, points[0]);
  machine.spend(60);
  const normal = isGiven(plane) ? machine.vector(plane) : undefined;
  const [start, centre, end] = [points[0], points[1], points[points.length - 1]];
  const [first, last] = [start, end].map((point) => distance(point.position, centre.position));
  const gap = Math.abs(first - last) / (first + last);
  if (!first || !last) machine.report("error", list, "arc", `this arc has an end at its centre, ${centre.label}`);
  else if (kind === "Circle" && gap > NOTICED_RADIUS_GAP) {
    const message = `the ends of this arc are not equally far from its centre: ${start.label} is ${+first.toPrecision(7)} away, and ${end.label} is ${+last.toPrecision(7)}`;
    machine.report(gap > REFUSED_RADIUS_GAP ? "error" : "warning", list, "arc", message);
  } else if (
    !arcOf(
      points.map((point) => point.position),
      normal,
    )
  ) {
    // Ends that mirror each other fit many ellipses, of which OpenCASCADE may still choose one.
    machine.report(
      machine.model.occ ? "warning" : "error",
      list,
      "arc",
      `these points determine no ${kind.toLowerCase()}`,
    );
    machine.script.inexact ??= { what: "an arc that its points do not determine", span: node };
  }
  return addCurve(machine, tag, kind, points, node, { normal });
}

export const DEFINE: Record<keyof typeof DEFINITIONS, Handler<Entity | void>> = {
  point: (machine, [tagNode, place], node) =>
    define(machine, 0, tagNode, node, (tag) => {
      const numbers = machine.tuple(place, 3, 5, "{x, y, z} or {x, y, z, size}");
      const point = machine.model.createPoint(vectorOf(numbers), node, tag);
      machine.model.extend(point.position);
      if (numbers.length > 3) point.size = checkedSize(machine, numbers[3], place.args[3] ?? place, node);
      return point;
    }),

  curve: (machine, [{ text }, tagNode, list], node) =>
    define(machine, 1, tagNode, node, (tag) => {
      const points = pointsOf(machine, machine.tags(list), list, 2, Infinity, "at least 2 points");
      if (text === "Bezier" && points.length > MOST_BEZIER_POINTS) throw UNKNOWN;
      return addCurve(machine, tag, text === "Curve" ? "Line" : text, points, node);
    }),

  conic: (machine, args, node) => define(machine, 1, args[1], node, (tag) => addArc(machine, tag, args, node)),

  nurbs: (machine, [tagNode, list, knotList], node) =>
    define(machine, 1, tagNode, node, (tag) => {
      const points = pointsOf(machine, machine.tags(list), list, 2, Infinity, "at least 2 points");
      const knots = machine.numbers(knotList);
      if (!knots.length) return addCurve(machine, tag, "BSpline", points, node);
      const degree = knots.length - points.length - 1;
      const rising =
        knots.every((knot, i) => i === 0 || knot >= knots[i - 1]) && knots[points.length - 1] < knots[points.length];
      if (!rising || degree < 1 || degree >= Math.min(points.length, MOST_BEZIER_POINTS)) throw UNKNOWN;
      return addCurve(machine, tag, "Nurbs", points, node, { knots });
    }),

  curveLoop: (machine, [tagNode, list], node) =>
    define(machine, CURVE_LOOP, tagNode, node, (tag) => addLoop(machine, CURVE_LOOP, tag, list, node)),

  planeSurface: (machine, [tagNode, list], node) =>
    define(machine, 2, tagNode, node, (tag) => addSurface(machine, tag, "Plane Surface", list, node)),

  filling(machine, [tagNode, list, sphere], node) {
    if (isGiven(sphere)) machine.script.inexact ??= { what: "a surface on a sphere", span: node };
    return define(machine, 2, tagNode, node, (tag) => addSurface(machine, tag, "Surface", list, node));
  },

  planarPrimitive: (machine, [{ text }, tagNode, list], node) =>
    define(machine, 2, tagNode, node, (tag) => addPlanarPrimitive(machine, tag, text, list, node)),

  surfaceLoop(machine, [tagNode, list], node) {
    // OpenCASCADE sews the surfaces, which may renumber them.
    if (machine.model.occ) throw UNKNOWN;
    return define(machine, SURFACE_LOOP, tagNode, node, (tag) => addLoop(machine, SURFACE_LOOP, tag, list, node));
  },

  volume: (machine, [tagNode, list], node) =>
    define(machine, 3, tagNode, node, (tag) => addVolume(machine, tag, list, node)),

  solid: noteSolid,
  physical: definePhysical,
  compoundSpline: unevaluated,
  otherDefinition: unevaluated,
};
