import type { Remark, Script } from "../evaluate/script.js";
import { fieldObstacle } from "./fields.js";
import { Plane } from "./plane.js";

/** What keeps us from knowing the script's shape exactly, as curves and planes. */
export function shapeObstacle(script: Script): Remark | undefined {
  if (script.unknown || script.inexact) return script.unknown ?? script.inexact;
  const bent = script.model.all(2).find((surface) => !new Plane(surface).flat);
  return bent && { what: `${bent.label}, which is not planar,`, span: bent.origin };
}

/** What keeps the built-in mesher from a script. */
export function meshObstacle(script: Script): Remark | undefined {
  const [volume] = script.model.all(3);
  return (
    script.unknown ??
    (volume && { what: volume.label, span: volume.origin }) ??
    shapeObstacle(script) ??
    script.obstacles[0] ??
    fieldObstacle(script)
  );
}
