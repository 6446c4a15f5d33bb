import { Color } from "three";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import type { Scene } from "../../../server/src/protocol/index.js";
import { outlineOf } from "../elements.js";
import { clamp } from "../numbers.js";
import type { Frame } from "./tessellate.js";

const CLICK_RADIUS = 5;

type Project = (points: ArrayLike<number>, at?: number) => [number, number];

/** The line elements of a scene. */
export class Wires {
  readonly object = new LineSegments2(new LineSegmentsGeometry(), new LineMaterial({ vertexColors: true }));

  update(scene: Scene, kept: Uint8Array, { origin, unit }: Frame, colourOf: (element: number) => string): void {
    const positions: number[] = [];
    const colours: number[] = [];
    const colour = new Color();
    for (const element of keptOfDimension(scene, kept, 1)) {
      const [line] = outlineOf(scene, element);
      colour.set(colourOf(element));
      for (let at = 0; at + 3 < line.length; at += 3) {
        for (let i = 0; i < 6; i++) positions.push((line[at + i] - origin[i % 3]) / unit);
        colours.push(...colour, ...colour);
      }
    }
    this.object.geometry.dispose();
    this.object.geometry = new LineSegmentsGeometry().setPositions(positions).setColors(colours);
    this.object.frustumCulled = false;
  }
}

export function* keptOfDimension({ batches }: Scene, kept: Uint8Array, dimension: number): Generator<number> {
  for (const { dim, first, count } of batches) {
    for (let element = first; dim === dimension && element < first + count; element++) if (kept[element]) yield element;
  }
}

/** The point element near a place on the canvas, else the nearest line element that is near enough. */
export function wireNear(scene: Scene, kept: Uint8Array, project: Project, x: number, y: number): number | undefined {
  let nearest: number | undefined;
  let least = CLICK_RADIUS;
  for (let dim = 0; dim < 2 && nearest === undefined; dim++) {
    for (const element of keptOfDimension(scene, kept, dim)) {
      const [line] = outlineOf(scene, element);
      for (let at = 0; at < line.length; at += 3) {
        const [ax, ay] = project(line, at);
        const [bx, by] = project(line, Math.min(at + 3, line.length - 3));
        const along = clamp(
          ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0,
          0,
          1,
        );
        const distance = Math.hypot(ax + along * (bx - ax) - x, ay + along * (by - ay) - y);
        if (distance < least) [nearest, least] = [element, distance];
      }
    }
  }
  return nearest;
}
