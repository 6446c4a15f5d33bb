import { BoxTree } from "../../numeric/boxTree.js";
import { cross, dot, norm, vector, type Vector } from "../../numeric/vector.js";
import type { Script } from "../evaluate/script.js";
import { pathOf, type Entity } from "../model/entities.js";
import { polylineOf, type Path } from "../model/paths.js";
import { difference, distance } from "../model/space.js";
import type { Finding } from "../syntax/source.js";

/** Curves that meet at a smaller angle, in radians, are taken to touch. */
const GRAZING = 1e-3;
/** A meeting this near to an end, as a share of the parameter, is no crossing. */
const AT_END = 1e-6;
/** For all surfaces together: an outline that is all crossings must not keep the editor waiting. */
const MOST_PAIRS = 300_000;

interface Piece {
  curve: Entity;
  path: Path;
  step: number;
  low: Vector;
  high: Vector;
}

/** The plane surfaces whose curves cross each other. */
export function findCrossings({ model, inexact }: Script): Finding[] {
  const budget = { pairs: MOST_PAIRS };
  return model.all(2).flatMap((surface) => {
    if (surface.kind !== "Plane Surface" || surface.epoch !== model.epoch) return [];
    const curves = new Set([...surface.parts.map((part) => part.entity), ...(surface.embedded ?? [])]);
    const exact = [...curves].filter((curve) => curve.dim === 1 && !(inexact && curve.occ && curve.kind !== "Line"));
    const message = firstCrossing(exact.flatMap(piecesOf), budget);
    return message
      ? [
          {
            severity: "error",
            code: "crossing",
            message: `in ${surface.label}, ${message}`,
            span: surface.origin,
          } as const,
        ]
      : [];
  });
}

function piecesOf(curve: Entity): Piece[] {
  const path = pathOf(curve);
  const polyline = polylineOf(path);
  return Array.from({ length: path.steps }, (_, step) => {
    const [a, b] = [polyline.slice(3 * step, 3 * step + 3), polyline.slice(3 * step + 3, 3 * step + 6)];
    const margin = (path.straight ? 1e-9 : 0.05) * distance(a, b);
    return {
      curve,
      path,
      step,
      low: a.map((x, i) => Math.min(x, b[i]) - margin),
      high: a.map((x, i) => Math.max(x, b[i]) + margin),
    };
  });
}

function firstCrossing(pieces: Piece[], budget: { pairs: number }): string | undefined {
  const tree = new BoxTree(pieces.length, (item, box) => {
    box.set(pieces[item].low);
    box.set(pieces[item].high, 3);
  });
  let found: string | undefined;
  for (let i = 0; i < pieces.length && !found && budget.pairs > 0; i++) {
    const a = pieces[i];
    const visit = (k: number): void => {
      const b = pieces[k];
      if (k <= i || found || budget.pairs-- < 0 || (a.curve === b.curve && b.step - a.step < 2)) return;
      const place = a.low.every((low, axis) => low <= b.high[axis] && b.low[axis] <= a.high[axis]) && meeting(a, b);
      if (place)
        found = `${a.curve.label} crosses ${a.curve === b.curve ? "itself" : b.curve.label} at (${[...place].map((x) => +x.toPrecision(6)).join(", ")})`;
    };
    tree.search(a.low, a.high, { reachSquared: 0, visit });
  }
  return found;
}

const [p, q, alongP, alongQ, normal, turned] = Array.from({ length: 6 }, vector);

/** Where the curves themselves cross near these pieces, by Newton's method: their chords may cross where they do not. */
function meeting(a: Piece, b: Piece): Vector | undefined {
  let [s, t] = [a, b].map(({ step, path }) => (step + 0.5) / path.steps);
  for (let iteration = 0; iteration < 10; iteration++) {
    const gap = difference(b.path.at(t, q, alongQ), a.path.at(s, p, alongP));
    const sine = norm(cross(alongP, alongQ, normal));
    if (!(sine > GRAZING * norm(alongP) * norm(alongQ))) return undefined;
    if (norm(gap) < 1e-10 * Math.min(norm(alongP), norm(alongQ)) + 4 * Number.EPSILON * norm(p)) return p;
    s += dot(cross(gap, alongQ, turned), normal) / sine ** 2;
    t += dot(cross(gap, alongP, turned), normal) / sine ** 2;
    if (Math.min(s, t) < AT_END || Math.max(s, t) > 1 - AT_END) return undefined;
  }
  return undefined;
}
