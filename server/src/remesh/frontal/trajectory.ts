import type { PlanarMetric } from "../../metric/planar.js";

export type Trajectory = "eigenvectors" | "geodesics";

const SUBSTEPS = 3;
/** The length, in the metric, over which its derivatives are taken. */
const DIFFERENCE = 0.3;

/** Walks through a planar metric with a frame that follows its eigenvectors (Bawin 2024, 7.1.2). */
export class Walker {
  x = 0;
  y = 0;
  /** The angle of the frame's first axis: that of an eigenvector, whichever is reached without a jump. */
  turn = 0;
  /** The metric at the last place read, and the root of its inverse: xx, xy and yy. */
  readonly tensor = new Float64Array(3);
  private readonly root = new Float64Array(3);
  private readonly velocity = new Float64Array(2);
  /** The angle of the eigenvector along which cells are longest; NaN where they are round. */
  private longest = 0;

  constructor(
    private readonly metric: PlanarMetric,
    private readonly trajectory: Trajectory,
  ) {}

  /** With no `turn`, the first axis is the longest. */
  standAt(x: number, y: number, turn?: number): this {
    this.x = x;
    this.y = y;
    this.read(x, y);
    this.turn = turn ?? (this.longest || 0);
    this.align();
    return this;
  }

  /** Goes this far in the metric, setting out at an angle to the first axis that is measured in the metric too. */
  walk(bearing: number, length: number): this {
    const { velocity } = this;
    const step = length / SUBSTEPS;
    this.aim(bearing);
    for (let k = 0; k < SUBSTEPS; k++) {
      const [x, y] = [this.x + (step / 2) * velocity[0], this.y + (step / 2) * velocity[1]];
      const [startX, startY] = velocity;
      if (this.trajectory === "geodesics") this.swerve(x, y, step);
      else this.read(x, y);
      this.align();
      if (this.trajectory === "eigenvectors") this.aim(bearing);
      const share = this.trajectory === "geodesics" ? 0.5 : 1;
      this.x += step * (startX + share * (velocity[0] - startX));
      this.y += step * (startY + share * (velocity[1] - startY));
    }
    return this.standAt(this.x, this.y, this.turn);
  }

  private aim(bearing: number): void {
    const { root, velocity } = this;
    const [cos, sin] = [Math.cos(this.turn + bearing), Math.sin(this.turn + bearing)];
    velocity[0] = root[0] * cos + root[1] * sin;
    velocity[1] = root[1] * cos + root[2] * sin;
  }

  /** The geodesic equation, M v' = grad(v' M v) / 2 - M' v, with differences along the velocity and across it. */
  private swerve(x: number, y: number, step: number): void {
    const { velocity, tensor: m } = this;
    this.read(x, y);
    const area = Math.sqrt(m[0] * m[2] - m[1] ** 2);
    const speed = Math.sqrt(productIn(m, velocity[0], velocity[1], velocity[0], velocity[1]));
    const [tx, ty] = [velocity[0] / speed, velocity[1] / speed];
    const [nx, ny] = [-(m[1] * tx + m[2] * ty) / area, (m[0] * tx + m[1] * ty) / area];
    let [speeding, turning] = [0, 0];
    for (const side of [-DIFFERENCE, DIFFERENCE]) {
      this.read(x + side * nx, y + side * ny);
      turning += Math.log(productIn(m, tx, ty, tx, ty)) / (4 * side);
      this.read(x + side * tx, y + side * ty);
      speeding -= Math.log(productIn(m, tx, ty, tx, ty)) / (4 * side);
      turning -= productIn(m, tx, ty, nx, ny) / (2 * side);
    }
    const [along, across] = [Math.exp((step * speeding) / 2), Math.max(-1, Math.min(1, step * turning))];
    velocity[0] = along * (tx + across * nx);
    velocity[1] = along * (ty + across * ny);
  }

  private align(): void {
    const gap = this.longest - this.turn;
    if (!Number.isNaN(gap)) this.turn += gap - (Math.PI / 2) * Math.round(gap / (Math.PI / 2));
  }

  private read(x: number, y: number): void {
    const { larger, smaller, angle } = this.metric.axesAt(x, y);
    const [cos, sin] = [Math.cos(2 * angle) || 0, Math.sin(2 * angle) || 0];
    this.longest = angle;
    compose(smaller, larger, cos, sin, this.tensor);
    compose(1 / Math.sqrt(smaller), 1 / Math.sqrt(larger), cos, sin, this.root);
  }
}

/** The tensor with these eigenvalues, the first of whose eigenvectors has twice its angle at this cosine and sine. */
function compose(first: number, second: number, cos: number, sin: number, out: Float64Array): void {
  out[0] = (first + second + (first - second) * cos) / 2;
  out[1] = ((first - second) * sin) / 2;
  out[2] = (first + second - (first - second) * cos) / 2;
}

/** a' M b, for the tensor xx, xy, yy at `m[at ..]`. */
export function productIn(m: ArrayLike<number>, ax: number, ay: number, bx: number, by: number, at = 0): number {
  return ax * (m[at] * bx + m[at + 1] * by) + ay * (m[at + 1] * bx + m[at + 2] * by);
}
