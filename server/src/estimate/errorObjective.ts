import type { SizeLimits } from "../metric/limits.js";
import { Substitution } from "../numeric/substitution.js";
import { quadraticForm, TENSOR } from "../numeric/tensor.js";
import { load, vector } from "../numeric/vector.js";
import type { Fabric } from "../remesh/fabric.js";
import { defineGoal } from "../remesh/goal.js";
import { costOfQuality, metricFit } from "../remesh/metricFit.js";
import { INVERTED, type Objective } from "../remesh/objective.js";
import type { Norm } from "./norm.js";
import { SimplexError } from "./simplexError.js";
import { TermSampler, type TermField } from "./termField.js";

/** How far a cell may stray before that costs as much as the error of an average cell. */
export interface Leash {
  /** Its mean ratio in the metric. */
  quality: number;
  /** The root mean square of its edges' lengths in the metric may be this, or its inverse. */
  length: number;
  /** Where the metric does not hold it, these do. */
  limits?: SizeLimits;
}

export interface ErrorPricing {
  field: TermField;
  norm: Norm;
  /** The error of a cell that costs 1. */
  unitError: number;
  leash: Leash;
}

/** A higher power of the error would leave all but the worst cell of a cavity uncounted. */
const HIGHEST_POWER = 4;
/** On a curved patch the metric also keeps the shape, so no leash is longer than this there. */
const ON_CURVES = 1.5;

/** The power of a cell's error that it costs. */
export function pricedPower({ power }: Norm): number {
  return Math.min(power, HIGHEST_POWER);
}

/** Prices a cell by its share of the error's norm. */
class ErrorObjective implements Objective {
  private readonly fit: Objective;
  private readonly sampler: TermSampler;
  private readonly simplex: SimplexError;
  private readonly substitution: Substitution;
  private readonly corners = new Int32Array(4);
  private readonly corner = vector();
  private readonly halfPower: number;
  private readonly measurePower: number;
  private readonly squareScale: number;
  private readonly fitScale: number;
  private readonly leash: Leash;

  constructor(
    private readonly fabric: Fabric,
    { field, norm, unitError, leash }: ErrorPricing,
  ) {
    const { dim } = fabric;
    this.fit = metricFit(fabric);
    this.sampler = new TermSampler(field);
    this.simplex = new SimplexError(dim, field.order, field.components, norm);
    this.substitution = new Substitution(field.variables, dim, field.order + 2);
    this.halfPower = pricedPower(norm) / 2;
    this.measurePower = pricedPower(norm) / norm.power;
    this.squareScale = unitError ** -2;
    this.fitScale = 1 / costOfQuality(leash.quality, dim);
    this.leash = leash;
  }

  cost(a: number, b: number, c: number, d: number): number {
    const fit = this.fit.cost(a, b, c, d);
    if (fit >= INVERTED) return fit;
    const { fabric, simplex, sampler, substitution, corners, halfPower } = this;
    corners[0] = a;
    corners[1] = b;
    corners[2] = c;
    corners[3] = d;
    simplex.place(fabric.points, corners, 0);
    this.blendTerms();
    substitution.set(simplex.map);
    sampler.blender.substitute(substitution, fabric.dim, simplex.terms);
    const square = this.squareScale * simplex.meanSquare();
    const error =
      halfPower === 1 ? square * simplex.measure : square ** halfPower * simplex.measure ** this.measurePower;
    const length = this.squaredLength();
    // Where the error is not known, the metric stands in for it.
    if (Number.isNaN(error)) return Math.min((Math.sqrt(fit) * (length + 1 / length) ** 2) / 4, INVERTED / 2);
    return Math.min(error + fit * this.fitScale + this.straying(length), INVERTED / 2);
  }

  placed(): void {}

  /** With no metric to hold it, a needle would reach into a layer that its centre does not see: its corners count too. */
  private blendTerms(): void {
    const { sampler, corners } = this;
    const { dim, points, hosts } = this.fabric;
    const { centre } = this.simplex;
    const wary = this.leash.limits !== undefined;
    sampler.blender.clear();
    sampler.add(centre, centre, wary ? 0.5 : 1, hosts[corners[0]]);
    for (let i = 0; wary && i <= dim; i++)
      sampler.add(load(points, corners[i], this.corner), centre, 0.5 / (dim + 1), hosts[corners[i]]);
  }

  /** The mean over the present cell's edges and over its corners' metrics. */
  private squaredLength(): number {
    const { metric, dim } = this.fabric;
    const { map } = this.simplex;
    let sum = 0;
    for (let corner = 0; corner <= dim; corner++) {
      const at = TENSOR * this.corners[corner];
      for (let i = 0; i < 3 * dim; i += 3) sum += quadraticForm(metric, at, map[i], map[i + 1], map[i + 2]);
    }
    return sum / (dim * (dim + 1));
  }

  private straying(squaredLength: number): number {
    const { dim, patches, curvedPatches } = this.fabric;
    const { length, limits } = this.leash;
    let longest = length;
    for (let i = 0; i <= dim; i++) if (curvedPatches[patches[this.corners[i]]]) longest = Math.min(length, ON_CURVES);
    const stray = fourth(squaredLength / (longest * longest)) + fourth(1 / (squaredLength * length * length));
    if (!limits) return stray;
    const long = this.simplex.longSquare();
    const short = this.simplex.shortSquare();
    const { hmin, hmax, anisotropy } = limits;
    return (
      stray +
      fourth(long / (2 * hmax * hmax)) +
      fourth((hmin * hmin) / (2 * short)) +
      (long / (short * anisotropy * anisotropy)) ** 2
    );
  }
}

function fourth(x: number): number {
  return x * x * x * x;
}

export const LEAST_ERROR = defineGoal(
  "least-error",
  (fabric, pricing: ErrorPricing) => new ErrorObjective(fabric, pricing),
);
