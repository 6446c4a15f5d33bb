import { CurvedComplex } from "../../curve/curvedComplex.js";
import { straightenRows } from "../../curve/rows.js";
import type { Complex, Shape } from "../../mesh/complex.js";
import type { PlanarMetric } from "../../metric/planar.js";
import { costOfQuality } from "../metricFit.js";
import type { Pass } from "../pass.js";
import { removeEars } from "../remesh.js";
import { Remesher } from "../remesher.js";
import { schedule } from "../schedule.js";
import { advance } from "./advance.js";
import { Cloud } from "./cloud.js";
import { connect } from "./connect.js";
import { flipToDelaunay } from "./flips.js";
import { Walker, type Trajectory } from "./trajectory.js";

export interface Placement {
  placement: "aligned" | "orthogonal";
  trajectory: Trajectory;
  /** How far the straight sides may lie from the shape. */
  hausdorff?: number;
}

/** How many neighbours a point proposes, and the spacing that gives the triangles the area of a unit one. */
const LATTICES = { aligned: { arms: 6, spacing: 1 }, orthogonal: { arms: 4, spacing: Math.sqrt(Math.sqrt(3) / 2) } };
const COUNT_TOLERANCE = 0.01;
const MOST_TRIES = 4;
/** Longer edges are split. A right triangle's hypotenuse needs the room. */
const LONGEST = 1.7;
const TIDYING_ROUNDS = 3;

/**
 * Replaces the inner vertices of planar triangles that fit a metric by as many that lie in rows along it (Loseille 2014;
 * Bawin 2024, 7.1). Undefined where the features cannot be triangulated afresh, as when a slit's two sides coincide.
 */
export function placeFrontally(
  linear: Complex,
  shape: Shape,
  metric: PlanarMetric,
  how: Placement,
): Complex | undefined {
  const cells = linear.simplices[2];
  const tensors = metric.atNodes(cells);
  const { arms } = LATTICES[how.placement];
  let { spacing } = LATTICES[how.placement];
  let [best, least]: [Complex | undefined, number] = [undefined, Infinity];
  for (let tries = 0; tries < MOST_TRIES && least > COUNT_TOLERANCE; tries++) {
    const cloud = new Cloud(linear, tensors);
    advance(cloud, cells, new Walker(metric, how.trajectory), arms, spacing);
    const joined = connect(cloud, linear);
    if (!joined) break;
    const placed = tidy(joined, shape, metric, how);
    const ratio = placed.simplices[2].count / cells.count;
    if (Math.abs(ratio - 1) < least) [best, least] = [placed, Math.abs(ratio - 1)];
    spacing *= Math.sqrt(ratio);
  }
  return best;
}

/** Joins the points as the metric would have them, and mends the places where rows meet each other or the boundary. */
function tidy(joined: Complex, shape: Shape, metric: PlanarMetric, { placement, hausdorff }: Placement): Complex {
  flipToDelaunay(joined, metric.atNodes(joined.simplices[2]));
  const mended = (complex: Complex): Complex =>
    mend(new Remesher(complex, shape, metric.atNodes(complex.simplices[2]), { hausdorff }));
  let complex = mended(joined);
  for (let round = 0; round < TIDYING_ROUNDS; round++) {
    const moving = new CurvedComplex(complex, shape);
    straightenRows(moving, metric, placement === "orthogonal");
    complex = mended(moving.result());
  }
  return complex;
}

function mend(remesher: Remesher): Complex {
  const { swap, move } = schedule(2).polish;
  const fairCost = costOfQuality(0.3, 2);
  const pass: Pass = {
    collapse: { shortest: 0.55, longest: LONGEST, fairCost },
    split: { longest: LONGEST, leastBulk: 0, nearest: 0.45, fairCost, worsening: 1 },
    rounds: 2,
    swap: swap && { ...swap, longest: Infinity },
    // Springs would pull the rows apart.
    move: move && { ...move, descendAbove: costOfQuality(0.65, 2), leastStep: Infinity },
  };
  remesher.run({ rounds: 2, swap: pass.swap });
  remesher.run(pass);
  removeEars(remesher);
  return remesher.result().complex;
}
