import { FLAT_SHAPE } from "../mesh/complex.js";
import type { Task } from "../support/crew.js";
import { MetricSampler, type Background } from "./background.js";
import type { Fabric } from "./fabric.js";
import { metricFit } from "./metricFit.js";
import type { Objective } from "./objective.js";
import { runPassOnZone, type Changes, type Pass } from "./pass.js";
import { Marks } from "./zone.js";

/** An objective that any thread can make from plain data, and the task of running a pass with it on the parts. */
export interface Goal<Data> extends Task<{ fabric: Fabric; background: Background; pass: Pass; data: Data }, Changes> {
  objective(fabric: Fabric, data: Data): Objective;
}

export function defineGoal<Data>(name: string, objective: (fabric: Fabric, data: Data) => Objective): Goal<Data> {
  return {
    name,
    objective,
    open({ fabric, background, pass, data }) {
      const tools = {
        // No part has a vertex on a curved patch.
        shape: FLAT_SHAPE,
        hausdorff: Infinity,
        sampler: new MetricSampler(background),
        objective: objective(fabric, data),
        marks: new Marks(fabric.ranks.length),
      };
      return (part) => runPassOnZone(fabric, part + 1, pass, tools);
    },
  };
}

export const METRIC_FIT = defineGoal<unknown>("metric-fit", metricFit);
