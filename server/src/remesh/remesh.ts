import type { Complex, Shape } from "../mesh/complex.js";
import type { Progress } from "../support/progress.js";
import { Remesher, type RemesherSettings } from "./remesher.js";
import { schedule, T } from "./schedule.js";

export interface RemeshSettings extends RemesherSettings {
  /** The count to end with. It is steered only as far as edges of unit length allow. */
  elements?: number;
}

const MOST_ROUGH_PASSES = 40;
/** Cells for each unit cell that fits, by dimension: real tetrahedra are smaller than regular ones with the same edges. */
const NATURAL_DENSITY = [1, 1, 1, 1.1];
const MOST_STEERING = 1.3;

/** A mesh of the same model whose edges have unit length in the metric, with the metric at its points. */
export function remesh(
  input: Complex,
  shape: Shape,
  metric: Float64Array,
  settings: RemeshSettings,
  progress: Progress,
): { complex: Complex; metric: Float64Array } {
  const mesh = new Remesher(input, shape, metric, settings);
  fitMetric(mesh, settings.elements, progress);
  return mesh.result();
}

export function fitMetric(mesh: Remesher, elements: number | undefined, progress: Progress): void {
  const { dim } = mesh.fabric;
  const passes = schedule(dim);
  const run = (pass: Parameters<Remesher["run"]>[0], share: number): number => {
    const changes = mesh.run(pass);
    progress.advance(share, `${mesh.cellCount} elements`);
    if (T.log)
      console.log(
        share.toFixed(2),
        mesh.cellCount,
        JSON.stringify(changes),
        (process.cpuUsage().user / 1e6).toFixed(2),
      );
    return (changes.starved ? 1 : 0) + ((changes.splits + changes.collapses) * (dim === 2 ? 2 : 6)) / mesh.cellCount;
  };

  for (let pass = 0; pass < MOST_ROUGH_PASSES; pass++) {
    if (run(passes.rough, (0.4 * pass) / (pass + 3)) < (T.roughEnd ?? 0.05)) break;
  }

  const natural = T.density ?? NATURAL_DENSITY[dim];
  const { frozen, free } = mesh.bulk();
  let density = elements === undefined ? natural : (elements - frozen) / free;
  const balancing = T.balancing ?? 4;
  for (let pass = 0; pass < balancing; pass++) {
    density = Math.max(natural / MOST_STEERING, Math.min(natural * MOST_STEERING, density || natural));
    run(passes.balance(density), 0.4 + (0.35 * pass) / balancing);
    if (elements !== undefined && pass > 0) density *= (elements / mesh.cellCount) ** 0.7;
  }

  mesh.revisit();
  for (let pass = 0; pass < (T.settling ?? 4); pass++) if (run(passes.settle, 0.75 + 0.05 * pass) < 1e-4) break;
  run(passes.polish, 1);
}
