import { FLAT_SHAPE } from "../mesh/complex.js";
import type { Task } from "../support/crew.js";
import { MetricSampler, type Background } from "./background.js";
import type { Fabric } from "./fabric.js";
import { metricFit } from "./metricFit.js";
import type { Objective } from "./objective.js";
import { runPassOnZone, type Changes, type Pass } from "./pass.js";
import { Marks } from "./zone.js";

interface TierPass<Data> {
  fabric: Fabric;
  background: Background;
  pass: Pass;
  firstZone: number;
  data: Data;
}

/** An objective that any thread can make from plain data, and the task of running a pass with it on a tier of zones. */
export interface Goal<Data> extends Task<TierPass<Data>, Changes> {
  objective(fabric: Fabric, data: Data): Objective;
}

export function defineGoal<Data>(name: string, objective: (fabric: Fabric, data: Data) => Objective): Goal<Data> {
  return {
    name,
    objective,
    open({ fabric, background, pass, firstZone, data }) {
      const tools = {
        // Only the last seam has a vertex on a curved patch.
        shape: FLAT_SHAPE,
        hausdorff: Infinity,
        sampler: new MetricSampler(background),
        objective: objective(fabric, data),
        marks: new Marks(fabric.ranks.length),
      };
      return (part) => runPassOnZone(fabric, firstZone + part, pass, tools);
    },
  };
}

export const METRIC_FIT = defineGoal<unknown>("metric-fit", metricFit);
