import type { Vector } from "../../numeric/vector.js";
import type { Span } from "../syntax/source.js";
import type { Coherence } from "./coherence.js";
import { duplicate, move } from "./edits.js";
import {
  curveParts,
  endOf,
  forward,
  reversed,
  signedTag,
  startOf,
  survivorOf,
  type Entity,
  type Use,
} from "./entities.js";
import type { Model } from "./model.js";
import { footOnAxis, rotation, translation, unit, type Motion } from "./space.js";

export interface Sweep {
  shift?: Vector;
  turn?: { axis: Vector; through: Vector; angle: number };
  layers?: { counts: number[]; heights: number[] };
  /** Geometry.ExtrudeSplinePoints, for a shift with a turn. */
  splinePoints: number;
  origin: Span;
}

interface Swept {
  top: Use;
  body?: Entity;
}

/** Extrudes with the built-in kernel. Scripts count on its tags, so every step takes them in the order that Gmsh does. */
export class Extrusion {
  constructor(
    private readonly model: Model,
    private readonly coherence: Coherence,
    private readonly sweep: Sweep,
  ) {}

  /** Gives the far end, the body and then its other sides. */
  extrude(source: Use, merge: boolean): Use[] {
    const { dim } = source.entity;
    const { top, body } = dim === 0 ? this.point(source.entity) : dim === 1 ? this.curve(source) : this.surface(source);
    // Gmsh leaves the copies of what did not move until the next merge.
    if (merge && body) this.coherence.mergeDuplicates();
    const end = survivorOf(top);
    if (!body || body.mergedInto) return [end];
    const sides = dim === 0 ? [] : dim === 1 ? body.parts : body.parts.map((part) => forward(part.entity));
    const lateral = sides.filter(({ entity }) => entity.tag !== signedTag(source) && entity.tag !== signedTag(end));
    return [end, forward(body), ...lateral];
  }

  private motion(share = 1): Motion {
    const { shift, turn } = this.sweep;
    const motions = [turn && rotation(turn.axis, turn.through, share * turn.angle), shift && translation(shift, share)];
    return (position) => motions.reduce((moved, motion) => motion?.(moved) ?? moved, position);
  }

  private movedCopy(source: Use, share = 1): Entity {
    const copy = duplicate(this.model, source, this.sweep.origin);
    move(this.model, [copy], this.motion(share));
    return copy;
  }

  private point(source: Entity): Swept {
    const { model } = this;
    const { shift, turn, layers, splinePoints, origin } = this.sweep;
    const controls = [source];
    const steps = shift && turn ? splinePoints : 1;
    for (let i = 0; i < steps; i++) controls.push(this.movedCopy(forward(controls[i]), 1 / steps));
    const top = controls[steps];
    if (!(shift && turn) && this.coherence.coincide(source.position, top.position)) return { top: forward(source) };
    if (turn && !shift) {
      const centre = duplicate(model, forward(source), origin);
      centre.position = footOnAxis(source.position, unit(turn.axis), turn.through);
      controls.splice(1, 0, centre);
    }
    const body = model.create(
      1,
      model.newTag(1),
      !turn ? "Line" : shift ? "Spline" : "Circle",
      origin,
      curveParts(controls),
    );
    body.division = layers && { kind: "layers", ...layers, origin };
    return { top: forward(top), body };
  }

  private curve(source: Use): Swept {
    const { layers, origin } = this.sweep;
    const top = forward(this.movedCopy(source));
    const [first, last] = [startOf(source), endOf(source)].map((end) => this.point(end).body);
    if (!first && !last) return { top: source };
    const sides = !last
      ? [reversed(top), reversed(forward(first!)), source]
      : [source, forward(last), reversed(top), ...(first ? [reversed(forward(first))] : [])];
    const body = this.model.create(2, this.model.newTag(2), "Surface", origin, sides);
    if (layers) {
      top.entity.division = { kind: "copy", master: source, periodic: false, origin };
      body.structure = { corners: [], diagonals: "Right", origin };
    }
    return { top, body };
  }

  private surface({ entity: source }: Use): Swept {
    const { model } = this;
    const top = this.movedCopy(forward(source));
    const body = model.create(3, model.highestTag(3) + 1, "Volume", this.sweep.origin);
    const sides = source.parts.flatMap((side) => {
      const entity = this.curve(side).body;
      return entity ? [{ entity, sign: side.sign }] : [];
    });
    body.setParts([reversed(forward(source)), forward(top), ...sides]);
    model.retag(top, model.newTag(2));
    return { top: forward(top), body };
  }
}
