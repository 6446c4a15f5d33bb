import type { Shape } from "../mesh/complex.js";
import type { MetricSampler } from "./background.js";
import { Cavity } from "./cavity.js";
import { SEAM, type Fabric } from "./fabric.js";
import { Fidelity } from "./fidelity.js";
import type { Objective } from "./objective.js";
import { inLockstep } from "./periodic/lockstep.js";
import { Placer } from "./placer.js";
import { Zone, type Marks } from "./zone.js";

/** What one thread brings to every zone that it works on. */
export interface Tools {
  shape: Shape;
  hausdorff: number;
  sampler: MetricSampler;
  objective: Objective;
  marks: Marks;
}

/** All that an operator needs to change one zone. */
export interface Workshop {
  fabric: Fabric;
  zone: Zone;
  cavity: Cavity;
  placer: Placer;
  fidelity: Fidelity;
}

export function openWorkshop(fabric: Fabric, id: number, tools: Tools): Workshop {
  if (id !== SEAM || !fabric.gluings.length) return openPlain(fabric, id, tools);
  const parts = inLockstep(fabric, tools, () => openPlain(fabric, id, tools));
  return { ...parts, fabric, placer: new Placer(parts.zone, tools.shape, tools.sampler, tools.objective) };
}

function openPlain(fabric: Fabric, id: number, tools: Tools): Workshop {
  const zone = new Zone(fabric, id, tools.marks);
  return {
    fabric,
    zone,
    cavity: new Cavity(zone, tools.objective),
    placer: new Placer(zone, tools.shape, tools.sampler, tools.objective),
    fidelity: new Fidelity(fabric, tools.shape, tools.hausdorff),
  };
}
