import { mapPoint } from "../../numeric/affine.js";
import { addScaled, cross, dot, normalize, vector, type Vector } from "../../numeric/vector.js";
import { figure } from "../../support/words.js";

export function vectorOf(numbers: ArrayLike<number>): Vector {
  const made = vector();
  for (let axis = 0; axis < 3; axis++) made[axis] = numbers[axis];
  return made;
}

export const X_AXIS = vectorOf([1, 0, 0]);
export const Y_AXIS = vectorOf([0, 1, 0]);
export const Z_AXIS = vectorOf([0, 0, 1]);

export function difference(a: Vector, b: Vector): Vector {
  return addScaled(vectorOf(a), -1, b);
}

export function distance(a: Vector, b: Vector): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

export function unit(a: Vector): Vector {
  const copy = vectorOf(a);
  normalize(copy);
  return copy;
}

/** "(1, 0.5, 0)" */
export function describePosition(position: Vector): string {
  return `(${Array.from(position, (value) => figure(value)).join(", ")})`;
}

/** A map of space that keeps lines straight. */
export type Motion = (position: Vector) => Vector;

export function translation(shift: Vector, share = 1): Motion {
  return (position) => addScaled(vectorOf(position), share, shift);
}

export function rotation(direction: Vector, through: Vector, angle: number): Motion {
  const axis = unit(direction);
  return (position) => {
    const foot = footOnAxis(position, axis, through);
    const arm = difference(position, foot);
    return addScaled(addScaled(foot, Math.cos(angle), arm), Math.sin(angle), cross(axis, arm, vector()));
  };
}

export function footOnAxis(position: Vector, axis: Vector, through: Vector): Vector {
  return addScaled(vectorOf(through), dot(difference(position, through), axis), axis);
}

/** In the plane where `normal . x + offset` is zero. */
export function reflection(normal: Vector, offset: number): Motion {
  return (position) =>
    addScaled(position.slice(), (-2 * (dot(normal, position) + offset)) / dot(normal, normal), normal);
}

export function dilation(centre: Vector, factors: Vector): Motion {
  return (position) => position.map((value, axis) => centre[axis] + factors[axis] * (value - centre[axis]));
}

/** The motion's 4 by 4 matrix, by rows. */
export function matrixOf(motion: Motion): number[] {
  const shift = motion(vector());
  const columns = [...[X_AXIS, Y_AXIS, Z_AXIS].map((axis) => difference(motion(axis), shift)), shift];
  return [...[0, 1, 2].flatMap((row) => columns.map((column) => column[row])), 0, 0, 0, 1];
}

export function motionOf(matrix: readonly number[]): Motion {
  const map = Float64Array.from(matrix);
  return (position) => mapPoint(map, position, vector());
}
