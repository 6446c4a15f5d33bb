import { Matrix4, OrthographicCamera, Quaternion, Vector3 } from "three";
import type { Scene } from "../../../server/src/protocol/index.js";
import { clamp } from "../numbers.js";
import type { Frame } from "./tessellate.js";

/** A part of the canvas, in CSS pixels. */
export interface Pane {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Pose {
  target: number[];
  rotation: number[];
  /** The model's length that one pixel shows. */
  pixel: number;
}

const UP = new Vector3(0, 0, 1);

/** An orthographic camera that looks at `target`. It works in the model's coordinates, in double precision. */
export class Camera {
  readonly target = new Vector3();
  readonly rotation = new Quaternion();
  pixel = 1;

  get pose(): Pose {
    return { target: this.target.toArray(), rotation: this.rotation.toArray(), pixel: this.pixel };
  }

  set pose({ target, rotation, pixel }: Pose) {
    this.target.fromArray(target);
    this.rotation.fromArray(rotation);
    this.pixel = pixel;
  }

  /** Axis 0 points right on the screen, 1 up, and 2 at the viewer. */
  axis(index: number): Vector3 {
    return new Vector3().setComponent(index, 1).applyQuaternion(this.rotation);
  }

  lookFrom(x: number, y: number, z: number): void {
    const up = x === 0 && y === 0 ? new Vector3(0, 1, 0) : UP;
    this.rotation.setFromRotationMatrix(new Matrix4().lookAt(new Vector3(x, y, z), new Vector3(), up));
  }

  /** Shows all of these points in so many pixels. */
  fit({ points, box }: Scene, width: number, height: number): void {
    this.target.fromArray(box.low).lerp(new Vector3(...box.high), 0.5);
    const [across, up] = [0, 1].map((index) => {
      const axis = this.axis(index);
      let [least, most] = [Infinity, -Infinity];
      for (let at = 0; at < points.length; at += 3) {
        const along = axis.x * points[at] + axis.y * points[at + 1] + axis.z * points[at + 2];
        if (along < least) least = along;
        if (along > most) most = along;
      }
      if (!points.length) return 0;
      this.target.addScaledVector(axis, (least + most) / 2 - axis.dot(this.target));
      return most - least;
    });
    this.pixel = Math.max(across / width, up / height) || (box.diagonal || 1) / 300;
  }

  pan(right: number, down: number): void {
    this.target.addScaledVector(this.axis(0), -right * this.pixel).addScaledVector(this.axis(1), down * this.pixel);
  }

  /** Keeps in place what is this many pixels from the middle. */
  zoom(factor: number, right: number, down: number, size: number): void {
    this.pan(-right, -down);
    this.pixel = clamp(this.pixel / factor, 1e-13 * size, size / 10);
    this.pan(right, down);
  }

  /** Turns the model about the screen's axes, as if dragged by these angles. */
  orbit(right: number, down: number): void {
    const turn = new Quaternion().setFromAxisAngle(new Vector3(-down, -right, 0).normalize(), Math.hypot(right, down));
    this.rotation.multiply(turn).normalize();
  }

  /** A function from `points[at ..]` to the canvas. */
  projector({ left, top, width, height }: Pane): (points: ArrayLike<number>, at?: number) => [number, number] {
    const [right, up] = [0, 1].map((index) => this.axis(index).divideScalar(this.pixel));
    const offset = new Vector3();
    return (points, at = 0) => {
      offset.fromArray(points, at).sub(this.target);
      return [left + width / 2 + offset.dot(right), top + height / 2 - offset.dot(up)];
    };
  }

  lens({ width, height }: Pane, { origin, unit }: Frame): OrthographicCamera {
    const half = this.pixel / unit / 2;
    const position = this.target
      .clone()
      .sub(new Vector3(...origin))
      .divideScalar(unit);
    const depth = 1.1 + position.length();
    const lens = new OrthographicCamera(-half * width, half * width, half * height, -half * height, -depth, depth);
    lens.position.copy(position);
    lens.quaternion.copy(this.rotation);
    return lens;
  }
}
