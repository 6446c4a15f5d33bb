import { CurvedLocator } from "../mesh/curvedLocator.js";
import { ANY_LABEL } from "../mesh/locator.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { ALONE, type Crew } from "../support/crew.js";
import { defineRangeTask, runOnRanges, type RangeTask } from "../support/ranges.js";

/** Old simplices, labelled by entity, as plain data. */
export interface Ground {
  simplices: SimplexMesh;
  neighbours: Int32Array;
  /** For each node of the new mesh that is an old one, a simplex at it; else -1. */
  hints: Int32Array;
}

/** Finds the points of new simplices among the old ones. */
export class Finder {
  readonly simplices: SimplexMesh;
  readonly locator: CurvedLocator;
  /** The weights of the place that was last found. */
  readonly weights: Float64Array;
  /** What was last found beside each new node, so that walks are short in whatever order elements come. */
  private readonly found: Int32Array;
  private readonly foundIn: Int32Array;
  private round = 1;
  private last = 0;

  constructor(private readonly ground: Ground) {
    this.simplices = ground.simplices;
    this.locator = new CurvedLocator(ground.simplices, ground.neighbours);
    this.weights = this.locator.weights;
    this.found = new Int32Array(ground.hints.length);
    this.foundIn = new Int32Array(ground.hints.length);
  }

  /** A point on a facet has two hosts, and where the walk began decides between them. */
  forget(): void {
    this.round++;
    this.last = 0;
  }

  /** The simplex of the same entity at a point of a new simplex, or the nearest one. */
  find(point: Float64Array, { dim, width, nodes, labels }: SimplexMesh, simplex: number): number {
    const { found, foundIn, round } = this;
    const { hints } = this.ground;
    const oldLabels = this.simplices.labels;
    const label = labels[simplex];
    let hint = this.last;
    for (let k = simplex * width; k <= simplex * width + dim; k++) {
      const near = foundIn[nodes[k]] === round ? found[nodes[k]] : hints[nodes[k]];
      if (near >= 0 && oldLabels[near] === label) hint = near;
    }
    if (oldLabels[hint] !== label) hint = oldLabels.indexOf(label);
    let host = this.locator.locate(point, hint, label);
    if (host < 0) host = this.locator.locate(point, hint, ANY_LABEL);
    for (let k = simplex * width; k <= simplex * width + dim; k++) {
      found[nodes[k]] = host;
      foundIn[nodes[k]] = round;
    }
    return (this.last = host);
  }
}

export type FindingTask<Data, Result> = RangeTask<{ ground: Ground; data: Data }, Result>;

const SEARCHES_IN_RANGE = 20_000;
/** Fewer searches are done before another thread has compiled them, or has its copy of the old simplices. */
const LEAST_SHARED = 300_000;
const SIMPLICES_FOR_SEARCH = 32;

const finders = new WeakMap<Ground, Finder>();

/** Work on ranges of the new mesh that looks into the old one. */
export function defineFindingTask<Data, Result>(
  name: string,
  open: (finder: Finder, data: Data) => (first: number, end: number) => Result,
): FindingTask<Data, Result> {
  return defineRangeTask(name, ({ ground, data }) => {
    const finder = finders.get(ground) ?? new Finder(ground);
    finders.set(ground, finder);
    const work = open(finder, data);
    return (first, end) => {
      finder.forget();
      return work(first, end);
    };
  });
}

/** Each of the `count` items costs about as much as so many `searches`. */
export function runFinding<Data, Result>(
  { crew, ground }: { crew: Crew; ground: Ground },
  task: FindingTask<Data, Result>,
  data: Data,
  count: number,
  searches = 1,
): Result[] {
  const isSmall = count * searches < Math.max(LEAST_SHARED, ground.simplices.count / SIMPLICES_FOR_SEARCH);
  return runOnRanges(isSmall ? ALONE : crew, task, { ground, data }, count, SEARCHES_IN_RANGE / searches);
}
