import { boundingBox } from "../../mesh/mesh.js";
import { angleBetween, vector, type Vector } from "../../numeric/vector.js";
import { optionOf } from "../evaluate/options.js";
import type { Script } from "../evaluate/script.js";
import { pathOf, type Entity } from "../model/entities.js";
import { polylineOf, type Path } from "../model/paths.js";
import { describePosition, distance } from "../model/space.js";
import type { Span } from "../syntax/source.js";
import { ANY_SIZE, compileBackground, fieldObstacle, type SizeAt } from "./fields.js";
import { refuse } from "./refusal.js";

/** Where no point has a size, Gmsh takes this share of the model's diagonal. */
const DEFAULT_SHARE = 0.1;
/** A size below this share of the largest coordinate is lost in rounding. */
const RESOLUTION = 1e-12;
const CURVATURE_STEP = 1e-4;

/** The mesh sizes that a script asks for, by Gmsh's rules. A background field that only Gmsh has is left out. */
export class Sizes {
  readonly diagonal: number;
  private readonly field?: SizeAt;
  private readonly finest: number;
  private readonly least: number;
  private readonly most: number;
  private readonly factor: number;
  private readonly fromPoints: boolean;
  private readonly edgesToACircle: number;

  constructor(
    private readonly script: Script,
    edgesToACircle = 0,
  ) {
    const { model } = script;
    const places = [
      ...model.all(0).map((point) => point.position),
      ...model.all(1).map((curve) => polylineOf(pathOf(curve))),
    ];
    const { low, high, diagonal } = boundingBox(Float64Array.from(places.flatMap((place) => [...place])));
    this.diagonal = diagonal || Infinity;
    this.finest = diagonal && RESOLUTION * Math.max(...[...low, ...high].map(Math.abs));
    this.field = fieldObstacle(script) ? undefined : compileBackground(script);
    this.least = optionOf(script, "Mesh.MeshSizeMin");
    this.most = optionOf(script, "Mesh.MeshSizeMax");
    this.factor = optionOf(script, "Mesh.MeshSizeFactor");
    this.fromPoints = optionOf(script, "Mesh.MeshSizeFromPoints") !== 0;
    // Until Gmsh 4.8 this option was a switch, with the count in another.
    const asked = optionOf(script, "Mesh.MeshSizeFromCurvature");
    this.edgesToACircle = Math.max(
      edgesToACircle,
      asked === 1 ? optionOf(script, "Mesh.MinimumElementsPerTwoPi") : asked,
    );
  }

  get varies(): boolean {
    return this.field !== undefined;
  }

  /** From the field and the options, and at most `limit` before the options apply. */
  unchecked(position: Vector, entity: Entity, limit = ANY_SIZE): number {
    const wanted = Math.min(this.diagonal, limit, this.field ? this.field(position, entity) : ANY_SIZE);
    return Math.min(Math.min(Math.max(wanted, this.least), this.most) * this.factor, this.diagonal);
  }

  /** The same, but refuses a size that cannot be meshed. */
  at(position: Vector, entity: Entity, limit = ANY_SIZE): number {
    const size = this.unchecked(position, entity, limit);
    if (size > this.finest) return size;
    const place = describePosition(position);
    if (size > 0)
      refuse(
        this.causeOn(entity),
        "too-fine",
        `the size ${size} at ${place} is too small for the digits of the coordinates`,
      );
    return refuse(this.causeOn(entity), "size", `a mesh size must be positive, but the field gives none at ${place}`);
  }

  onCurve(curve: Entity, path: Path, t: number, position: Vector): number {
    const [start, end] = [curve.parts[0].entity, curve.parts[1].entity];
    const atEnd = t === 0 ? start : t === 1 ? end : undefined;
    const sized = atEnd ? atEnd.size : (start.size ?? end.size);
    const between = (1 - t) * (start.size?.value ?? ANY_SIZE) + t * (end.size?.value ?? ANY_SIZE);
    const byPoints = !this.fromPoints ? ANY_SIZE : sized ? between : DEFAULT_SHARE * this.diagonal;
    const byCurvature =
      this.edgesToACircle && !path.straight && curve.kind !== "Line"
        ? (2 * Math.PI * radiusAt(path, t)) / this.edgesToACircle
        : ANY_SIZE;
    return this.at(position, curve, Math.min(byPoints, byCurvature || ANY_SIZE));
  }

  extendsFromBoundary(surface: Entity): boolean {
    return surface.sizeFromBoundary ?? optionOf(this.script, "Mesh.MeshSizeExtendFromBoundary") !== 0;
  }

  /** The statement that most likely sets the size on an entity. */
  causeOn(entity: Entity): Span {
    const { options, backgroundField } = this.script;
    let finest: Entity["size"];
    let divided: Span | undefined;
    const visit = (part: Entity): void => {
      divided ??= part.division?.origin;
      if (part.size && part.size.value < (finest?.value ?? this.most)) finest = part.size;
      for (const below of part.parts) visit(below.entity);
    };
    visit(entity);
    const option = options.get(this.factor < 0.1 ? "Mesh.MeshSizeFactor" : "Mesh.MeshSizeMax");
    return (
      entity.division?.origin ?? backgroundField?.origin ?? finest?.origin ?? option?.origin ?? divided ?? entity.origin
    );
  }
}

const [before, after, tangentBefore, tangentAfter] = [vector(), vector(), vector(), vector()];

function radiusAt(path: Path, t: number): number {
  const step = CURVATURE_STEP / path.steps;
  path.at(Math.max(0, t - step), before, tangentBefore);
  path.at(Math.min(1, t + step), after, tangentAfter);
  return distance(before, after) / angleBetween(tangentBefore, tangentAfter);
}
