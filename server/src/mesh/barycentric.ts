// Where a point lies against one straight simplex. Corners are point indices; a degenerate simplex gives weights
// that are not finite. All differences are taken from a corner, so that a far origin costs no digits.

export function segmentWeights(points: Float64Array, a: number, b: number, p: Float64Array, out: Float64Array): void {
  let along = 0;
  let square = 0;
  for (let axis = 0; axis < 3; axis++) {
    const u = points[3 * b + axis] - points[3 * a + axis];
    along += u * (p[axis] - points[3 * a + axis]);
    square += u * u;
  }
  out[1] = along / square;
  out[0] = 1 - out[1];
}

/** For a triangle in a plane of constant z. */
export function planarWeights(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  p: Float64Array,
  out: Float64Array,
): void {
  const ax = points[3 * a];
  const ay = points[3 * a + 1];
  const ux = points[3 * b] - ax;
  const uy = points[3 * b + 1] - ay;
  const vx = points[3 * c] - ax;
  const vy = points[3 * c + 1] - ay;
  const x = p[0] - ax;
  const y = p[1] - ay;
  const scale = 1 / (ux * vy - uy * vx);
  out[1] = (x * vy - y * vx) * scale;
  out[2] = (ux * y - uy * x) * scale;
  out[0] = 1 - out[1] - out[2];
}

/** The weights of the point's foot in the triangle's plane. */
export function triangleWeights(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  p: Float64Array,
  out: Float64Array,
): void {
  const ax = points[3 * a];
  const ay = points[3 * a + 1];
  const az = points[3 * a + 2];
  const ux = points[3 * b] - ax;
  const uy = points[3 * b + 1] - ay;
  const uz = points[3 * b + 2] - az;
  const vx = points[3 * c] - ax;
  const vy = points[3 * c + 1] - ay;
  const vz = points[3 * c + 2] - az;
  const x = p[0] - ax;
  const y = p[1] - ay;
  const z = p[2] - az;
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const scale = 1 / (nx * nx + ny * ny + nz * nz);
  out[1] = (nx * (y * vz - z * vy) + ny * (z * vx - x * vz) + nz * (x * vy - y * vx)) * scale;
  out[2] = (nx * (uy * z - uz * y) + ny * (uz * x - ux * z) + nz * (ux * y - uy * x)) * scale;
  out[0] = 1 - out[1] - out[2];
}

/** For the tetrahedron on the corners `nodes[at ..]`. */
export function tetrahedronWeights(
  points: Float64Array,
  nodes: Int32Array,
  at: number,
  p: Float64Array,
  out: Float64Array,
): void {
  const a = 3 * nodes[at];
  const b = 3 * nodes[at + 1];
  const c = 3 * nodes[at + 2];
  const d = 3 * nodes[at + 3];
  const ax = points[a];
  const ay = points[a + 1];
  const az = points[a + 2];
  const ux = points[b] - ax;
  const uy = points[b + 1] - ay;
  const uz = points[b + 2] - az;
  const vx = points[c] - ax;
  const vy = points[c + 1] - ay;
  const vz = points[c + 2] - az;
  const wx = points[d] - ax;
  const wy = points[d + 1] - ay;
  const wz = points[d + 2] - az;
  const x = p[0] - ax;
  const y = p[1] - ay;
  const z = p[2] - az;
  const nx = vy * wz - vz * wy;
  const ny = vz * wx - vx * wz;
  const nz = vx * wy - vy * wx;
  const mx = y * uz - z * uy;
  const my = z * ux - x * uz;
  const mz = x * uy - y * ux;
  const scale = 1 / (ux * nx + uy * ny + uz * nz);
  out[1] = (x * nx + y * ny + z * nz) * scale;
  out[2] = -(wx * mx + wy * my + wz * mz) * scale;
  out[3] = (vx * mx + vy * my + vz * mz) * scale;
  out[0] = 1 - out[1] - out[2] - out[3];
}

/** The weights of the foot of `p` in the span of the simplex on the corners `nodes[at ..]`. */
export function simplexWeights(
  points: Float64Array,
  dim: number,
  nodes: Int32Array,
  at: number,
  p: Float64Array,
  out: Float64Array,
): void {
  if (dim === 3) tetrahedronWeights(points, nodes, at, p, out);
  else if (dim === 2) triangleWeights(points, nodes[at], nodes[at + 1], nodes[at + 2], p, out);
  else if (dim === 1) segmentWeights(points, nodes[at], nodes[at + 1], p, out);
  else out[0] = 1;
}

const FACET_CORNERS = [1, 2, 3].map((corners) => new Int32Array(corners));
const FACET_WEIGHTS = [1, 2, 3].map((corners) => new Float64Array(corners));

/** Puts in `out` the weights of the simplex's point that is nearest to `p`, and returns the squared distance. */
export function nearestInSimplex(
  points: Float64Array,
  dim: number,
  nodes: Int32Array,
  at: number,
  p: Float64Array,
  out: Float64Array,
): number {
  simplexWeights(points, dim, nodes, at, p, out);
  let facing = 0;
  for (let i = 0; i <= dim; i++) if (!(out[i] >= 0 && out[i] < Infinity)) facing |= 1 << i;
  if (!facing) return dim === 3 ? 0 : distanceSquared(points, dim, nodes, at, p, out);

  const corners = FACET_CORNERS[dim - 1];
  const weights = FACET_WEIGHTS[dim - 1];
  let least = Infinity;
  for (let opposite = 0; opposite <= dim; opposite++) {
    if (!(facing & (1 << opposite))) continue;
    for (let i = 0; i < dim; i++) corners[i] = nodes[at + (i < opposite ? i : i + 1)];
    const squared = nearestInSimplex(points, dim - 1, corners, 0, p, weights);
    if (squared >= least) continue;
    least = squared;
    for (let i = 0; i < dim; i++) out[i < opposite ? i : i + 1] = weights[i];
    out[opposite] = 0;
  }
  return least;
}

function distanceSquared(
  points: Float64Array,
  dim: number,
  nodes: Int32Array,
  at: number,
  p: Float64Array,
  weights: Float64Array,
): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const origin = points[3 * nodes[at] + axis];
    let gap = p[axis] - origin;
    for (let i = 1; i <= dim; i++) gap -= weights[i] * (points[3 * nodes[at + i] + axis] - origin);
    sum += gap * gap;
  }
  return sum;
}
