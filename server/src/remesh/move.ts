import { quadraticForm, TENSOR } from "../numeric/tensor.js";
import { norm, scale, vector } from "../numeric/vector.js";
import { IntList } from "../support/arrays.js";
import { edgeLength, meanLength } from "./lengths.js";
import { INVERTED } from "./objective.js";
import type { Workshop } from "./workshop.js";
import { TO_COLLAPSE, TO_DO_ALL, TO_MOVE, TO_SPLIT, TO_SWAP } from "./zone.js";

export interface MoveRules {
  /** Springs may make a cell this dear, or as dear as the worst old one. */
  fairCost: number;
  /** A vertex with a dearer cell goes down the objective's slope instead. */
  descendAbove: number;
  /** A shorter step, in the metric, is not worth taking. */
  leastStep: number;
  /** The springs' length at rest, over the mean at the vertex. At 1 they even out lengths; at 0 they seek the centre. */
  rest: number;
  /** How much stiffer springs are when nearly too short or too long. */
  bandStiffness: number;
}

/** Steps are measured in the metric. */
const LONGEST_STEP = 0.4;
const PROBE = 0.02;
const HALVINGS = 3;
/** A step of this many times the least one is news to the neighbours. */
const NOTICEABLE = 2;
/** Springs stiffen a little inside the band of unit lengths. */
const BAND_LOW = 0.78;
const BAND_HIGH = 1.3;
/** The share of one spring's stiffness that acts along an average step. */
const STIFF_SHARE = 0.4;
const OVER_RELAXATION = 1.2;

const neighbours = new IntList();
/** The length of the edge to each neighbour. */
let springs = new Float64Array(64);
const step = vector();
const pull = vector();

export function moveVertices(shop: Workshop, rules: MoveRules): number {
  const { zone, fabric, cavity } = shop;
  let moves = 0;
  for (let k = 0; k < zone.vertices.length; k++) {
    const vertex = zone.vertices.items[k];
    if (!zone.takeTurn(vertex, TO_MOVE) || fabric.ranks[vertex] === 0) continue;
    cavity.open(vertex);
    const moved =
      cavity.oldWorst > rules.descendAbove ? moveDownhill(shop, vertex) : moveBySprings(shop, vertex, rules);
    if (moved) moves++;
  }
  return moves;
}

function moveDownhill(shop: Workshop, vertex: number): boolean {
  const { cavity } = shop;
  if (!descend(shop, vertex)) return false;
  cavity.commitMove();
  if (cavity.newSum > 0.97 * cavity.oldSum) return false;
  cavity.wake(TO_DO_ALL);
  return true;
}

/** The springs have measured the edges, so splits and collapses need look only where one is out of the unit band. */
function moveBySprings(shop: Workshop, vertex: number, rules: MoveRules): boolean {
  const { fabric, cavity } = shop;
  const moved = relax(shop, vertex, rules);
  const distance = moved ? norm(step) : 0;
  if (moved) cavity.commitMove();
  const noticeable = distance >= NOTICEABLE * rules.leastStep;
  if (noticeable) cavity.wake(TO_SWAP | TO_MOVE);
  const { pending } = fabric;
  pending[vertex] &= ~(TO_COLLAPSE | TO_SPLIT);
  for (let i = 0; i < neighbours.length; i++) {
    if (springs[i] > Math.SQRT1_2 + distance && springs[i] < Math.SQRT2 - distance) continue;
    const other = neighbours.items[i];
    const length = moved ? edgeLength(fabric, vertex, other) : springs[i];
    const operator = length < Math.SQRT1_2 ? TO_COLLAPSE : length > Math.SQRT2 ? TO_SPLIT : 0;
    pending[vertex] |= operator;
    pending[other] |= operator;
  }
  return noticeable;
}

/** Each edge is a spring, which is much stiffer outside the band. */
function relax(shop: Workshop, vertex: number, rules: MoveRules): boolean {
  const { fabric, zone, cavity, placer } = shop;
  const { points, metric } = fabric;
  const { items, length } = zone.neighbours(vertex, neighbours);
  if (springs.length < length) springs = new Float64Array(2 * length);
  const at = TENSOR * vertex;
  const x0 = points[3 * vertex];
  const y0 = points[3 * vertex + 1];
  const z0 = points[3 * vertex + 2];
  let pullX = 0;
  let pullY = 0;
  let pullZ = 0;
  let sumX = 0;
  let sumY = 0;
  let sumZ = 0;
  let lengths = 0;
  let stiffness = length / fabric.dim;
  for (let i = 0; i < length; i++) {
    const other = items[i];
    const x = points[3 * other] - x0;
    const y = points[3 * other + 1] - y0;
    const z = points[3 * other + 2] - z0;
    const here = Math.sqrt(quadraticForm(metric, at, x, y, z));
    const edge = meanLength(here, Math.sqrt(quadraticForm(metric, TENSOR * other, x, y, z)));
    const excess = edge > BAND_HIGH ? edge - BAND_HIGH : edge < BAND_LOW ? edge - BAND_LOW : 0;
    if (excess !== 0) stiffness += STIFF_SHARE * rules.bandStiffness;
    const unit = 1 / here;
    const force = (edge + rules.bandStiffness * excess) * unit;
    lengths += springs[i] = edge;
    sumX += unit * x;
    sumY += unit * y;
    sumZ += unit * z;
    pullX += force * x;
    pullY += force * y;
    pullZ += force * z;
  }
  const rest = (rules.rest * lengths) / length;
  const give = OVER_RELAXATION / stiffness;
  pull[0] = (pullX - rest * sumX) * give;
  pull[1] = (pullY - rest * sumY) * give;
  pull[2] = (pullZ - rest * sumZ) * give;
  placer.aim(vertex, pull, step);
  if (norm(step) < rules.leastStep) return false;
  return takeStep(shop, vertex, Math.max(rules.fairCost, cavity.oldWorst), Infinity, 2);
}

/** A Newton step along each direction of the frame, by differences, so that it serves any objective. */
function descend(shop: Workshop, vertex: number): boolean {
  const { fabric, cavity } = shop;
  const rank = fabric.ranks[vertex];
  const here = cavity.oldSum;
  shop.placer.findFrame(vertex);
  for (let i = 0; i < 3; i++) {
    step[i] = 0;
    if (i >= rank) continue;
    const ahead = probe(shop, vertex, i, PROBE);
    const behind = probe(shop, vertex, i, -PROBE);
    const fall = behind - ahead;
    const bend = Math.max(ahead + behind - 2 * here, (Math.abs(fall) * PROBE) / (2 * LONGEST_STEP));
    if (bend > 0) step[i] = (PROBE * fall) / (2 * bend);
  }
  if (!(norm(step) > 0)) return false;
  const worstLimit = cavity.oldWorst < INVERTED ? Math.min(2 * cavity.oldWorst, INVERTED) : Infinity;
  return takeStep(shop, vertex, worstLimit, 0.9999 * here, HALVINGS);
}

function probe({ zone, cavity, placer }: Workshop, vertex: number, direction: number, distance: number): number {
  for (let i = 0; i < 3; i++) pull[i] = i === direction ? distance : 0;
  placer.probeBeside(vertex, pull);
  cavity.fill(zone.spare, Infinity, Infinity);
  return cavity.newSum;
}

/** Leaves the spare at the first of `step`, its half and so on that is within the limits. */
function takeStep(shop: Workshop, vertex: number, worstLimit: number, sumLimit: number, tries: number): boolean {
  const { zone, cavity, placer, fidelity } = shop;
  const length = norm(step);
  if (length > LONGEST_STEP) scale(step, LONGEST_STEP / length);
  for (; tries > 0; tries--) {
    placer.placeBeside(vertex, step);
    if (cavity.fill(zone.spare, worstLimit, sumLimit) && fidelity.allows(cavity, zone.spare)) return true;
    scale(step, 0.4);
  }
  return false;
}
