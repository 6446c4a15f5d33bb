/** An entry below this share of the largest is a zero with rounding. */
const NEGLIGIBLE = 1e-13;

/** The quadratic form of a symmetric matrix, without its zeros. */
export class Form {
  private readonly ends: Int32Array;
  private readonly columns: Int32Array;
  private readonly entries: Float64Array;

  constructor(matrix: Float64Array) {
    const width = Math.round(Math.sqrt(matrix.length));
    const least = NEGLIGIBLE * matrix.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);
    const columns: number[] = [];
    const entries: number[] = [];
    this.ends = new Int32Array(width).map((_, i) => {
      for (let j = 0; j <= i; j++) {
        if (Math.abs(matrix[i * width + j]) <= least) continue;
        columns.push(j);
        entries.push((j < i ? 2 : 1) * matrix[i * width + j]);
      }
      return columns.length;
    });
    this.columns = Int32Array.from(columns);
    this.entries = Float64Array.from(entries);
  }

  valueAt(terms: Float64Array, at: number): number {
    const { ends, columns, entries } = this;
    let total = 0;
    for (let i = 0, k = 0; i < ends.length; i++) {
      let sum = 0;
      for (const end = ends[i]; k < end; k++) sum += entries[k] * terms[at + columns[k]];
      total += sum * terms[at + i];
    }
    return total;
  }
}
