import { Eigensystem, TENSOR } from "../numeric/tensor.js";

/** The shape and size of a cell in `dim` coordinates: the unit ball of its metric. */
export class Ellipsoid {
  /** Three orthonormal vectors. In 2D the third is z. */
  readonly axes = new Float64Array(9);
  readonly sizes = new Float64Array(3);
  private readonly scaled = new Float64Array(9);
  private readonly eigen = new Eigensystem();
  private readonly spread = new Float64Array(TENSOR);

  constructor(readonly dim: number) {}

  setRound(size: number): void {
    for (let i = 0; i < 9; i++) this.axes[i] = i % 4 === 0 ? 1 : 0;
    this.sizes.fill(size);
  }

  copy({ axes, sizes }: Ellipsoid): void {
    this.axes.set(axes);
    this.sizes.set(sizes);
  }

  /** The axes times the sizes: the map from the unit ball, by columns. */
  columns(): Float64Array {
    const { axes, sizes, scaled } = this;
    for (let i = 0; i < 9; i++) scaled[i] = axes[i] * sizes[(i / 3) | 0];
    return scaled;
  }

  /** The product of the sizes. */
  volume(): number {
    return this.sizes[0] * this.sizes[1] * (this.dim === 3 ? this.sizes[2] : 1);
  }

  scale(factor: number): void {
    for (let i = 0; i < this.dim; i++) this.sizes[i] *= factor;
  }

  /** Stretches it by each value along that value's vector, which is given in the frame where it is the unit ball. */
  stretch({ values, vectors }: Eigensystem): void {
    const { dim, spread, sizes } = this;
    const map = this.columns();
    spread.fill(0);
    for (let i = 0; i < dim; i++) {
      const a = values[i] * vectors[3 * i];
      const b = values[i] * vectors[3 * i + 1];
      const c = values[i] * vectors[3 * i + 2];
      const x = a * map[0] + b * map[3] + c * map[6];
      const y = a * map[1] + b * map[4] + c * map[7];
      const z = a * map[2] + b * map[5] + c * map[8];
      spread[0] += x * x;
      spread[1] += x * y;
      spread[2] += y * y;
      spread[3] += x * z;
      spread[4] += y * z;
      spread[5] += z * z;
    }
    const principal = this.eigen.decompose(spread, 0);
    const least = 1e-15 * (spread[0] + spread[2] + spread[5]);
    this.axes.set(principal.vectors);
    for (let i = 0; i < dim; i++) sizes[i] = Math.sqrt(Math.max(principal.values[i], least));
  }

  /** Shortens the long sizes. Says whether it had to. */
  limitAnisotropy(ratio: number): boolean {
    const { dim, sizes } = this;
    const longest = ratio * Math.min(sizes[0], sizes[1], sizes[dim - 1]);
    let limited = false;
    for (let i = 0; i < dim; i++) {
      limited ||= sizes[i] > longest;
      sizes[i] = Math.min(sizes[i], longest);
    }
    return limited;
  }

  /** Writes its metric. In 2D, z gets the longer size. */
  toTensor(out: Float64Array, to: number): void {
    const { dim, sizes, eigen } = this;
    for (let i = 0; i < 3; i++) eigen.values[i] = (i < dim ? sizes[i] : Math.max(sizes[0], sizes[1])) ** -2;
    eigen.vectors.set(this.axes);
    eigen.compose(out, to);
  }

  /** Takes the shape of a metric, of which in 2D only the plane counts. */
  setTensor(t: Float64Array, at: number): void {
    const { values, vectors } = this.eigen.decompose(t, at);
    this.axes.set(vectors);
    for (let i = 0; i < this.dim; i++) this.sizes[i] = 1 / Math.sqrt(values[i]);
  }
}
