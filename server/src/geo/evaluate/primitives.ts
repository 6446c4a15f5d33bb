import { scale, vector, type Vector } from "../../numeric/vector.js";
import { CURVE_LOOP, forward, type Entity } from "../model/entities.js";
import type { Model } from "../model/model.js";
import { clampedSpline, Conic, forwardAngle, type Path } from "../model/paths.js";
import { vectorOf, X_AXIS, Y_AXIS } from "../model/space.js";
import type { Node } from "../syntax/tree.js";
import { UNKNOWN, type Handler, type Machine } from "./machine.js";

const TURN = 2 * Math.PI;

function requireOcc(machine: Machine, kind: string, node: Node): void {
  // A file that we could not read may have chosen the kernel.
  if (!machine.model.occ && machine.anyNameDoubtful) throw UNKNOWN;
  if (!machine.model.occ) machine.fail(node, "kernel", `${kind} needs SetFactory("OpenCASCADE"); before it`);
}

function requirePositive(machine: Machine, radii: number[], node: Node): void {
  if (radii.some((radius) => radius <= 0)) machine.fail(node, "arguments", "a radius must be positive");
}

function conic(centre: Vector, a: number, b: number, from: number, sweep: number): Conic {
  return new Conic(centre, scale(X_AXIS.slice(), a), scale(Y_AXIS.slice(), b), from, sweep);
}

function addPoint(model: Model, position: Vector, node: Node): Entity {
  // What follows an operation that we could not evaluate takes tags that we do not know.
  if (model.epoch) throw UNKNOWN;
  model.spend(40);
  model.extend(position);
  return model.createPoint(position, node);
}

function addCurve(model: Model, tag: number, kind: string, fixedPath: Path, ends: Entity[], node: Node): Entity {
  return Object.assign(model.create(1, tag, kind, node, ends.map(forward)), { fixedPath });
}

/** A circle or an ellipse by its centre, its radii and perhaps its angles. */
export function addFullConic(machine: Machine, tag: number, kind: string, list: Node, node: Node): Entity {
  const { model } = machine;
  const count = kind === "Circle" ? 4 : 5;
  const numbers = machine.tuple(
    list,
    count,
    count + 2,
    `{x, y, z, ${count === 4 ? "r" : "rx, ry"}}, and perhaps two angles`,
  );
  const [a, b] = [numbers[3], numbers[count - 1]];
  requirePositive(machine, [a, b], list);
  if (b > a) throw UNKNOWN;
  const [to = TURN, from = 0] = numbers.slice(count).reverse();
  const sweep = forwardAngle(to - from);
  // Gmsh runs an arc of a circle, but not one of an ellipse, from its second angle back to its first.
  const backwards = kind === "Circle" && (from !== 0 || to !== TURN);
  const path = conic(vectorOf(numbers), a, b, backwards ? to : from, backwards ? -sweep : sweep);
  const start = addPoint(model, path.at(0, vector()), node);
  const end = sweep > TURN - 1e-12 ? start : addPoint(model, path.at(1, vector()), node);
  return addCurve(model, tag, kind, path, [start, end], node);
}

export function addPlanarPrimitive(machine: Machine, tag: number, kind: string, list: Node, node: Node): Entity {
  const { model } = machine;
  requireOcc(machine, kind, node);
  const outline = kind === "Disk" ? diskOutline(machine, list) : rectangleOutline(machine, list);
  const points = outline.map((path) => addPoint(model, path.at(0, vector()), node));
  const curves = outline.map((path, i) => {
    const ends = [points[i], points[(i + 1) % points.length]];
    return addCurve(model, model.highestTag(1) + 1, path.straight ? "Line" : "Ellipse", path, ends, node);
  });
  model.create(CURVE_LOOP, model.highestTag(CURVE_LOOP) + 1, "Curve Loop", node).members = curves.map(
    (curve) => curve.tag,
  );
  return model.create(2, tag, kind, node, curves.map(forward));
}

function diskOutline(machine: Machine, list: Node): Path[] {
  const numbers = machine.tuple(list, 4, 5, "{x, y, z, r} or {x, y, z, rx, ry}");
  const [a, b = a] = numbers.slice(3);
  requirePositive(machine, [a, b], list);
  if (b > a) machine.fail(list, "arguments", "the radius along x must be at least that along y");
  return [conic(vectorOf(numbers), a, b, 0, TURN)];
}

function rectangleOutline(machine: Machine, list: Node): Path[] {
  const [x, y, z, width, height, radius = 0] = machine.tuple(
    list,
    5,
    6,
    "{x, y, z, width, height}, and perhaps a radius",
  );
  if (!width || !height) machine.fail(list, "arguments", "a rectangle needs a width and a height");
  if (radius > 0 && 2 * radius >= Math.min(width, height)) throw UNKNOWN;
  const inset = Math.max(radius, 0);
  const [left, right, bottom, top] = [x + inset, x + width - inset, y + inset, y + height - inset];
  const corners = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ].map((corner) => vectorOf([...corner, z]));
  const arcs = corners.map((corner, i) => conic(corner, inset, inset, ((i + 2) * TURN) / 4, TURN / 4));
  return arcs.flatMap((arc, i) => {
    const next = arcs[(i + 1) % 4];
    const side = clampedSpline([arc.at(1, vector()), next.at(0, vector())], 1);
    return inset ? [side, next] : [side];
  });
}

/** How many numbers each solid takes, and its volume when it is whole. */
const SOLIDS: Record<string, [least: number, most: number, volume: (...sizes: number[]) => number]> = {
  Box: [6, 6, (a, b, c) => a * b * c],
  Wedge: [6, 7, (a, b, c) => (a * b * c) / 2],
  Sphere: [4, 7, (r) => (4 / 3) * Math.PI * r ** 3],
  Cylinder: [7, 8, (x, y, z, r) => Math.PI * r * r * Math.hypot(x, y, z)],
  Cone: [8, 9, (x, y, z, r, s) => (Math.PI * (r * r + r * s + s * s) * Math.hypot(x, y, z)) / 3],
  Torus: [5, 6, (r, s) => 2 * Math.PI ** 2 * r * s * s],
};

/** Checks the arguments of a solid. Its faces, curves and points are OpenCASCADE's to number. */
export const noteSolid: Handler = (machine, [{ text: kind }, , list], node) => {
  // The built-in kernel has a Sphere of its own, by two points.
  if (kind === "Sphere" && machine.numbers(list).length === 2) throw UNKNOWN;
  requireOcc(machine, kind, node);
  const [least, most, volume] = SOLIDS[kind];
  const numbers = machine.tuple(list, least, most, `${least === most ? least : `${least} to ${most}`} numbers`);
  machine.script.solidVolumes.push(Math.abs(volume(...numbers.slice(3))));
  throw UNKNOWN;
};
