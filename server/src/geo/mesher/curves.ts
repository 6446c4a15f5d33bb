import { norm, vector } from "../../numeric/vector.js";
import { optionOf } from "../evaluate/options.js";
import type { Script } from "../evaluate/script.js";
import { endOf, forward, pathOf, startOf, survivorOf, type Entity, type Use } from "../model/entities.js";
import { Conic, type Path } from "../model/paths.js";
import { distance } from "../model/space.js";
import { refuse } from "./refusal.js";
import type { Sizes } from "./sizes.js";
import { sharesOf } from "./spacing.js";

/** How fast the size may grow along a curve: Gmsh's default Mesh.SmoothRatio of 1.8 over two edges. */
const GROWTH = Math.sqrt(1.8) - 1;
const SAMPLES_TO_AN_EDGE = 3;
const LEAST_SAMPLES = 32;
const MOST_HALVINGS = 40;
const MOST_SAMPLES = 2e7;

/** A rising function of a path's parameter, by samples. */
interface Table {
  parameters: number[];
  values: number[];
}

/** The curve that a periodic or extruded one copies, in the copy's direction. */
export function masterOf(curve: Entity): Use | undefined {
  const { division } = curve;
  if (division?.kind !== "copy") return undefined;
  const master = survivorOf(division.master);
  const { motion } = division;
  if (!motion) return master;
  // The motion alone says which end goes where. A closed curve is told by its first quarter.
  const quarter = motion(pathOf(master.entity).at(0.25, vector()));
  const [along, against] = [0.25, 0.75].map((t) => distance(quarter, pathOf(curve).at(t, vector())));
  const use = { entity: master.entity, sign: along <= against ? 1 : -1 };
  const gap = Math.max(
    ...[startOf, endOf].map((end) => distance(motion(end(use).position), end(forward(curve)).position)),
  );
  if (gap > 1e-4 * distance(quarter, motion(startOf(use).position))) {
    refuse(division.origin, "periodic", `this transform does not carry ${master.entity.label} onto ${curve.label}`);
  }
  return use;
}

/** Cuts curves into edges. */
export class CurveDivider {
  /** Curves that need more edges than their sizes give, because their edges crossed others. */
  readonly leastEdges = new Map<Entity, number>();

  constructor(
    private readonly script: Script,
    private readonly sizes: Sizes,
  ) {}

  /** The curve whose division this one takes in the end, in its direction. */
  rootOf(curve: Entity): Use {
    const seen = new Set<Entity>();
    let root = forward(curve);
    for (let master = masterOf(curve); master; master = masterOf(root.entity)) {
      if (seen.has(master.entity)) refuse(curve.division!.origin, "periodic", `${curve.label} is a copy of itself`);
      seen.add(master.entity);
      root = { entity: master.entity, sign: root.sign * master.sign };
    }
    return root;
  }

  /** The parameters of a curve's nodes, from 0 to 1. */
  divide(curve: Entity): number[] {
    const root = this.rootOf(curve);
    const path = pathOf(root.entity);
    const { division } = root.entity;
    const parameters =
      !division || division.kind === "copy"
        ? this.bySizes(root.entity, path)
        : invert(lengthTable(path), sharesOf(division));
    return root.sign > 0 ? parameters : parameters.map((t) => 1 - t).reverse();
  }

  private bySizes(curve: Entity, path: Path): number[] {
    const { parameters, steps, sizes } = this.sampleSizes(curve, path);
    for (let i = 1; i < sizes.length; i++) sizes[i] = Math.min(sizes[i], sizes[i - 1] + GROWTH * steps[i]);
    for (let i = sizes.length - 1; i > 0; i--) sizes[i - 1] = Math.min(sizes[i - 1], sizes[i] + GROWTH * steps[i]);
    const values = [0];
    for (let i = 1; i < sizes.length; i++) values.push(values[i - 1] + (2 * steps[i]) / (sizes[i - 1] + sizes[i]));
    const count = Math.max(Math.ceil(values[values.length - 1] - 0.01), this.fewestEdges(curve, path));
    return invert(
      { parameters, values },
      Array.from({ length: count + 1 }, (_, i) => i / count),
    );
  }

  /** Sizes at samples that lie closer than the sizes, and the length from each sample's predecessor. */
  private sampleSizes(curve: Entity, path: Path): { parameters: number[]; steps: number[]; sizes: number[] } {
    const [position, derivative] = [vector(), vector()];
    const sizeAt = (t: number): number => this.sizes.onCurve(curve, path, t, path.at(t, position));
    const [parameters, steps, sizes] = [[0], [0], [sizeAt(0)]];
    const advance = (to: number, size: number, halvings: number): void => {
      const from = parameters[parameters.length - 1];
      const middle = (from + to) / 2;
      path.at(middle, position, derivative);
      const step = norm(derivative) * (to - from);
      if (SAMPLES_TO_AN_EDGE * step > Math.min(size, sizes[sizes.length - 1]) && halvings < MOST_HALVINGS) {
        advance(middle, sizeAt(middle), halvings + 1);
        return advance(to, size, halvings + 1);
      }
      if (parameters.push(to) > MOST_SAMPLES)
        refuse(this.sizes.causeOn(curve), "too-fine", `these sizes would give ${curve.label} millions of edges`);
      steps.push(step);
      sizes.push(size);
    };
    const count = path.steps * Math.ceil(LEAST_SAMPLES / path.steps);
    for (let i = 1; i <= count; i++) advance(i / count, sizeAt(i / count), 0);
    return { parameters, steps, sizes };
  }

  private fewestEdges(curve: Entity, path: Path): number {
    const usual =
      path instanceof Conic
        ? Math.ceil((Math.abs(path.sweep) / (2 * Math.PI)) * optionOf(this.script, "Mesh.MinimumCirclePoints") - 0.01)
        : path.straight
          ? 1
          : optionOf(this.script, "Mesh.MinimumCurvePoints") - 1;
    const closed = curve.parts[0].entity === curve.parts[1].entity;
    return Math.max(Math.min(Math.ceil(usual), MOST_SAMPLES) || 1, closed ? 3 : 1, this.leastEdges.get(curve) ?? 1);
  }
}

function lengthTable(path: Path): Table {
  const count = path.straight ? 1 : 16 * path.steps;
  const [position, derivative] = [vector(), vector()];
  const table = { parameters: [0], values: [0] };
  for (let i = 0; i < count; i++) {
    path.at((i + 0.5) / count, position, derivative);
    table.parameters.push((i + 1) / count);
    table.values.push(table.values[i] + norm(derivative));
  }
  return table;
}

/** The parameters at which the table reaches these rising shares of its total. */
function invert({ parameters, values }: Table, shares: number[]): number[] {
  let next = 1;
  return shares.map((share) => {
    const value = share * values[values.length - 1];
    while (next < values.length - 1 && values[next] < value) next++;
    const part = (value - values[next - 1]) / (values[next] - values[next - 1]) || 0;
    return parameters[next - 1] + part * (parameters[next] - parameters[next - 1]);
  });
}
