const TOLERANCE = 0.005;
const MAX_TRIALS = 12;
const LONGEST_STEP = 2;

/**
 * The level at which `countAt`, which falls about as exp(-dim * level), gives the wanted count; if limits keep it from
 * that, the nearest that was tried. The last call is made with the answer.
 */
export function levelForCount(countAt: (level: number) => number, wanted: number, dim: number, guess: number): number {
  let [low, high] = [-Infinity, Infinity];
  let [level, slope] = [guess, dim];
  let excess = Math.log(countAt(level) / wanted);
  for (let trial = 1; trial < MAX_TRIALS && Math.abs(excess) > TOLERANCE; trial++) {
    if (excess > 0) low = level;
    else high = level;
    const secant = level + Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, excess / slope));
    const next = secant > low && secant < high ? secant : (low + high) / 2;
    const nextExcess = Math.log(countAt(next) / wanted);
    const stuck = Math.abs(next - level) > 0.99 * LONGEST_STEP && Math.abs(excess - nextExcess) < TOLERANCE;
    slope = Math.max((excess - nextExcess) / (next - level), 1e-3 * dim);
    [level, excess] = [next, nextExcess];
    // Limits may hold a count still for a while, so one flat step does not prove that it is out of reach.
    if (stuck && trial > 3) break;
  }
  return level;
}
