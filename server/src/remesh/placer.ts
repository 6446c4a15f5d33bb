import type { Shape } from "../mesh/complex.js";
import { copyTensor, TENSOR } from "../numeric/tensor.js";
import { frameAround, load, vector, type Vector } from "../numeric/vector.js";
import type { MetricSampler } from "./background.js";
import type { Cavity } from "./cavity.js";
import { NONE, type Fabric } from "./fabric.js";
import { sideDirection } from "./fidelity.js";
import type { Objective } from "./objective.js";
import type { Zone } from "./zone.js";

/** Puts the zone's spare vertex where a vertex might go: on its patch, and with the metric of that place. */
export class Placer {
  /** The directions in which a vertex may move, orthonormal in its metric: as many as its rank. */
  readonly frame: Vector[] = [vector(), vector(), vector()];
  private readonly fabric: Fabric;
  private readonly point = vector();
  private readonly direction = vector();

  constructor(
    private readonly zone: Zone,
    private readonly shape: Shape,
    private readonly sampler: MetricSampler,
    private readonly objective: Objective,
  ) {
    this.fabric = zone.fabric;
  }

  /** At this share of the way along the cavity's edge. */
  placeOnEdge(cavity: Cavity, share: number): void {
    const { dim, planar, points, ranks, patches, directions, shapeHints, stores } = this.fabric;
    const { spare } = this.zone;
    const a = cavity.core[0];
    const b = cavity.core[1];
    const { rank } = cavity;
    for (let i = 0; i < 3; i++)
      points[3 * spare + i] = points[3 * a + i] + share * (points[3 * b + i] - points[3 * a + i]);
    ranks[spare] = rank;
    patches[spare] = cavity.patch();
    if (rank < dim || (dim === 2 && !planar)) {
      const inner = ranks[a] === rank ? a : ranks[b] === rank ? b : NONE;
      if (inner !== NONE) load(directions, inner, this.direction);
      else {
        const { corners } = stores[rank];
        const at = 4 * cavity.simplices[rank].items[0];
        sideDirection(points, corners[at], corners[at + 1], corners[at + 2], this.direction);
      }
      directions.set(this.direction, 3 * spare);
      this.project(inner === NONE ? NONE : shapeHints[inner]);
    }
    this.sampler.sample(this.fabric, spare, a);
    this.objective.placed(spare, a);
  }

  /** At `vertex` plus `step`, which is given in its frame. */
  placeBeside(vertex: number, step: Vector): void {
    const { fabric } = this;
    const { spare } = this.zone;
    this.shift(vertex, step);
    fabric.ranks[spare] = fabric.ranks[vertex];
    fabric.patches[spare] = fabric.patches[vertex];
    if (fabric.curvedPatches[fabric.patches[vertex]]) {
      load(fabric.directions, vertex, this.direction);
      this.project(fabric.shapeHints[vertex]);
    }
    this.sampler.sample(fabric, spare, vertex);
    this.objective.placed(spare, vertex);
  }

  /** As `placeBeside`, but off the shape and with the vertex's own metric: enough to feel a slope. */
  probeBeside(vertex: number, step: Vector): void {
    const { metric, densities, hosts } = this.fabric;
    const { spare } = this.zone;
    this.shift(vertex, step);
    copyTensor(metric, TENSOR * vertex, metric, TENSOR * spare);
    densities[spare] = densities[vertex];
    hosts[spare] = hosts[vertex];
    this.objective.placed(spare, vertex);
  }

  /** Takes the spare, once placed, on to a point that is known to lie on its patch. */
  moveOnTo(point: Vector, near: number): void {
    const { fabric } = this;
    const { spare } = this.zone;
    fabric.points.set(point, 3 * spare);
    this.project(fabric.shapeHints[spare]);
    fabric.points.set(point, 3 * spare);
    this.sampler.sample(fabric, spare, near);
    this.objective.placed(spare, near);
  }

  /** Writes the step, in the vertex's frame, that comes nearest to `pull`. A free vertex needs only the one direction. */
  aim(vertex: number, pull: Vector, step: Vector): void {
    const { frame } = this;
    const { planar, ranks, metric } = this.fabric;
    step[1] = step[2] = 0;
    if (ranks[vertex] === (planar ? 2 : 3)) {
      step[0] = Math.sqrt(innerProduct(metric, TENSOR * vertex, pull, pull));
      const scale = step[0] > 0 ? 1 / step[0] : 0;
      for (let axis = 0; axis < 3; axis++) frame[0][axis] = scale * pull[axis];
      return;
    }
    this.findFrame(vertex);
    for (let i = 0; i < ranks[vertex]; i++) step[i] = innerProduct(metric, TENSOR * vertex, pull, frame[i]);
  }

  findFrame(vertex: number): void {
    const { frame, direction } = this;
    const { planar, ranks, directions, metric } = this.fabric;
    const rank = ranks[vertex];
    if (rank === 1) load(directions, vertex, frame[0]);
    else if (rank === 2 && !planar) frameAround(load(directions, vertex, direction), frame[0], frame[1]);
    else for (let i = 0; i < rank; i++) for (let axis = 0; axis < 3; axis++) frame[i][axis] = i === axis ? 1 : 0;
    for (let i = 0; i < rank; i++) {
      const axis = frame[i];
      for (let j = 0; j < i; j++) {
        const along = innerProduct(metric, TENSOR * vertex, axis, frame[j]);
        for (let k = 0; k < 3; k++) axis[k] -= along * frame[j][k];
      }
      const scale = 1 / Math.sqrt(innerProduct(metric, TENSOR * vertex, axis, axis));
      for (let k = 0; k < 3; k++) axis[k] *= scale;
    }
  }

  private shift(vertex: number, step: Vector): void {
    const { points, ranks } = this.fabric;
    for (let axis = 0; axis < 3; axis++) {
      let offset = 0;
      for (let i = 0; i < ranks[vertex]; i++) offset += step[i] * this.frame[i][axis];
      points[3 * this.zone.spare + axis] = points[3 * vertex + axis] + offset;
    }
  }

  private project(hint: number): void {
    const { points, patches, curvedPatches, directions, shapeHints } = this.fabric;
    const { spare } = this.zone;
    if (!curvedPatches[patches[spare]]) return;
    shapeHints[spare] = this.shape.project(patches[spare], load(points, spare, this.point), this.direction, hint);
    points.set(this.point, 3 * spare);
    directions.set(this.direction, 3 * spare);
  }
}

function innerProduct(metric: Float64Array, at: number, u: Vector, v: Vector): number {
  return (
    u[0] * (metric[at] * v[0] + metric[at + 1] * v[1] + metric[at + 3] * v[2]) +
    u[1] * (metric[at + 1] * v[0] + metric[at + 2] * v[1] + metric[at + 4] * v[2]) +
    u[2] * (metric[at + 3] * v[0] + metric[at + 4] * v[1] + metric[at + 5] * v[2])
  );
}
