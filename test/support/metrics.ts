import type { NodeField } from "../../server/src/field/field.js";

/** A metric at each point, from its sizes along three axes, of which the first two are turned by `angle` about z. */
export function metricOn(
  points: Float64Array,
  at: (x: number, y: number, z: number) => { sizes: number[]; angle?: number },
): Float64Array {
  const metric = new Float64Array(2 * points.length);
  for (let p = 0; p < points.length / 3; p++) {
    const { sizes, angle = 0 } = at(points[3 * p], points[3 * p + 1], points[3 * p + 2]);
    const [a, b, c] = sizes.map((size) => size ** -2);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    metric.set([a * cos * cos + b * sin * sin, (a - b) * cos * sin, a * sin * sin + b * cos * cos, 0, 0, c], 6 * p);
  }
  return metric;
}

/** The metric "linear" of the UGAWG benchmarks on the unit square or cube, with its sizes divided. */
export function linearLayer(points: Float64Array, dim: number, divisor: number): Float64Array {
  return metricOn(points, (...place) => ({
    sizes: place.map((x, axis) => (axis === dim - 1 ? 0.001 + 0.198 * Math.abs(x - 0.5) : 0.1) / divisor),
  }));
}

export function metricView(metric: Float64Array): NodeField {
  const rows = [0, 1, 3, 1, 2, 4, 3, 4, 5];
  const values = new Float64Array(1.5 * metric.length).map((_, k) => metric[6 * Math.floor(k / 9) + rows[k % 9]]);
  return { kind: "node", name: "metric", components: 9, steps: [{ index: 0, time: 0, values }] };
}
