/** Points in barycentric coordinates, `dim + 1` for each, and weights that sum to 1. */
export interface Quadrature {
  readonly count: number;
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** Gauss-Legendre points on [0, 1] and their weights. */
export function gaussLegendre(count: number): { points: Float64Array; weights: Float64Array } {
  const points = new Float64Array(count);
  const weights = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let [value, previous] = [x, 1];
      for (let n = 2; n <= count; n++) [value, previous] = [((2 * n - 1) * x * value - (n - 1) * previous) / n, value];
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    points[i] = (x + 1) / 2;
    weights[i] = 1 / ((1 - x * x) * slope * slope);
  }
  return { points, weights };
}

const rules = new Map<string, Quadrature>();

/** A collapsed Gauss rule on the simplex, exact for polynomials of this degree. */
export function simplexQuadrature(dim: number, degree: number): Quadrature {
  const key = `${dim} ${degree}`;
  let rule = rules.get(key);
  if (!rule)
    rules.set(key, (rule = dim === 0 ? POINT_RULE : coneOver(simplexQuadrature(dim - 1, degree), dim, degree)));
  return rule;
}

const POINT_RULE: Quadrature = { count: 1, points: Float64Array.of(1), weights: Float64Array.of(1) };

function coneOver(base: Quadrature, dim: number, degree: number): Quadrature {
  const line = gaussLegendre(Math.ceil((degree + dim) / 2));
  const count = base.count * line.points.length;
  const points = new Float64Array(count * (dim + 1));
  const weights = new Float64Array(count);
  line.points.forEach((height, level) => {
    for (let b = 0; b < base.count; b++) {
      const q = level * base.count + b;
      for (let i = 0; i < dim; i++) points[q * (dim + 1) + i] = (1 - height) * base.points[b * dim + i];
      points[q * (dim + 1) + dim] = height;
      weights[q] = dim * (1 - height) ** (dim - 1) * line.weights[level] * base.weights[b];
    }
  });
  return { count, points, weights };
}
