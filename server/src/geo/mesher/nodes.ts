import { load, vector, type Vector } from "../../numeric/vector.js";
import { withRoom } from "../../support/arrays.js";
import { pathOf, survivorOf, forward, type Entity, type Use } from "../model/entities.js";
import type { CurveDivider } from "./curves.js";

/** The nodes of a mesh in the making. Those of a point or a curve are made when they are first asked for. */
export class Nodes {
  count = 0;
  readonly ofEntities = new Map<Entity, number[]>();
  private store = new Float64Array(3 * 1024);

  constructor(private readonly divider: CurveDivider) {}

  get points(): Float64Array {
    return this.store.subarray(0, 3 * this.count);
  }

  add(position: Vector): number {
    this.store = withRoom(this.store, 3 * this.count + 3);
    this.store.set(position, 3 * this.count);
    return this.count++;
  }

  position(node: number): Vector {
    return load(this.store, node, vector());
  }

  /** The node of a point, or those along a curve. */
  on(given: Entity): number[] {
    const { entity } = survivorOf(forward(given));
    let nodes = this.ofEntities.get(entity);
    if (!nodes)
      this.ofEntities.set(entity, (nodes = entity.dim ? this.alongCurve(entity) : [this.add(entity.position)]));
    return nodes;
  }

  along({ entity, sign }: Use): number[] {
    return sign > 0 ? this.on(entity) : this.on(entity).toReversed();
  }

  private alongCurve(curve: Entity): number[] {
    const [path, position] = [pathOf(curve), vector()];
    const [[start], [end]] = [this.on(curve.parts[0].entity), this.on(curve.parts[1].entity)];
    const between = this.divider.divide(curve).slice(1, -1);
    return [start, ...between.map((t) => this.add(path.at(t, position))), end];
  }
}

/** The pairs of nodes along a run of them. */
export function edgesOf(run: readonly number[]): number[] {
  return run.slice(1).flatMap((node, i) => [run[i], node]);
}
