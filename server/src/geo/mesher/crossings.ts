import { boundingBox } from "../../mesh/mesh.js";
import { BoxTree } from "../../numeric/boxTree.js";
import { addScaled, cross, dot, norm, vector, type Vector } from "../../numeric/vector.js";
import type { Script } from "../evaluate/script.js";
import { boundaryOf, byTag, constraintsOf, pathOf, type Entity } from "../model/entities.js";
import { Conic, type Path } from "../model/paths.js";
import { describePosition, distance } from "../model/space.js";
import type { Finding } from "../syntax/source.js";

/** Curves that meet at a smaller angle, in radians, are taken to touch. */
const GRAZING = 1e-3;
/** A meeting this near to an end, as a share of the parameter, is no crossing. */
const AT_END = 1e-6;
/** For all surfaces together: an outline that is all crossings must not keep the editor waiting. */
const MOST_PAIRS = 1e7;
const PAIRS_TO_A_SEARCH = 30;

/** A curve, and the box round each of its steps with room to bulge. */
interface Track {
  curve: Entity;
  path: Path;
  boxes: Float64Array;
  whole: Float64Array;
}

interface Piece {
  track: Track;
  step: number;
}

/** The plane surfaces whose curves cross each other. */
export function findCrossings({ model, inexact, findings }: Script): Finding[] {
  if (findings.some(({ code }) => code === "limit")) return [];
  const budget = { pairs: MOST_PAIRS };
  return model.all(2).flatMap((surface) => {
    if (surface.kind !== "Plane Surface" || surface.epoch !== model.epoch) return [];
    const curves = new Set(constraintsOf(surface));
    const exact = [...curves].filter((curve) => curve.dim === 1 && !(inexact && curve.occ && curve.kind !== "Line"));
    const crossing = firstCrossing(exact.map(trackOf), budget);
    if (!crossing) return [];
    const [first, second] = crossing.tracks.map(({ curve }) => curve).sort(byTag);
    const message = `in ${surface.label}, ${first.label} crosses ${first === second ? "itself" : second.label} at ${describePosition(crossing.place)}`;
    // A small curl, or an overshoot where two curves join, often falls between the nodes of a mesh.
    const joined = boundaryOf(first).some((end) => end.entity.users.has(second));
    const slight = joined && crossing.tracks.some(({ path }) => !path.straight);
    return [{ severity: slight ? "warning" : "error", code: "crossing", message, span: surface.origin } as const];
  });
}

function trackOf(curve: Entity): Track {
  const path = pathOf(curve);
  const boxes = new Float64Array(6 * path.steps);
  path.at(0, q);
  for (let step = 0; step < path.steps; step++) {
    p.set(q);
    const margin = (path.straight ? 1e-9 : 0.05) * distance(p, path.at((step + 1) / path.steps, q));
    for (let axis = 0; axis < 3; axis++) {
      boxes[6 * step + axis] = Math.min(p[axis], q[axis]) - margin;
      boxes[6 * step + 3 + axis] = Math.max(p[axis], q[axis]) + margin;
    }
  }
  const { low, high } = boundingBox(boxes);
  return { curve, path, boxes, whole: Float64Array.of(...low, ...high) };
}

/** A line or a conic does not cross itself, so only where it enters another curve's box can it cross anything. */
function piecesNearOthers(tracks: Track[], budget: { pairs: number }): Piece[] {
  const tree = new BoxTree(tracks.length, (item, box) => box.set(tracks[item].whole));
  return tracks.flatMap((track) => {
    const { path, boxes, whole } = track;
    if (budget.pairs < 0) return [];
    const others: Track[] = [];
    const visit = (item: number): void => {
      const other = tracks[item];
      if (other === track ? !path.straight && !(path instanceof Conic) : overlap(whole, 0, other.whole, 0))
        others.push(other);
    };
    tree.search(whole, whole.subarray(3), { reachSquared: 0, visit });
    budget.pairs -= others.length;
    const pieces: Piece[] = [];
    for (let step = 0; step < path.steps; step++) {
      if (others.some((other) => overlap(boxes, step, other.whole, 0))) pieces.push({ track, step });
    }
    return pieces;
  });
}

function overlap(a: Float64Array, i: number, b: Float64Array, k: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (a[6 * i + axis] > b[6 * k + 3 + axis] || b[6 * k + axis] > a[6 * i + 3 + axis]) return false;
  }
  return true;
}

/** Sweeps along x or y, whichever spreads the pieces more, and tries those whose boxes overlap. */
function firstCrossing(tracks: Track[], budget: { pairs: number }): { tracks: Track[]; place: Vector } | undefined {
  const pieces = piecesNearOthers(tracks, budget);
  const side = ({ track, step }: Piece, k: number): number => track.boxes[6 * step + k];
  const spread = (axis: number): number =>
    pieces.reduce((most, piece) => Math.max(most, Math.abs(side(piece, axis) - side(pieces[0], axis))), 0);
  const axis = spread(0) >= spread(1) ? 0 : 1;
  pieces.sort((a, b) => side(a, axis) - side(b, axis));
  for (let i = 0; i < pieces.length; i++) {
    for (let k = i + 1; k < pieces.length && side(pieces[k], axis) <= side(pieces[i], axis + 3); k++) {
      const [a, b] = [pieces[i], pieces[k]];
      if (budget.pairs-- < 0) return undefined;
      const neighbours = a.track === b.track && Math.abs(a.step - b.step) < 2;
      if (neighbours || !overlap(a.track.boxes, a.step, b.track.boxes, b.step)) continue;
      budget.pairs -= PAIRS_TO_A_SEARCH;
      const place = meeting(a, b);
      if (place) return { tracks: [a.track, b.track], place };
    }
  }
  return undefined;
}

const [p, q, alongP, alongQ, normal, turned] = Array.from({ length: 6 }, vector);

/** Where the curves themselves cross near these pieces, by Newton's method: their chords may cross where they do not. */
function meeting(a: Piece, b: Piece): Vector | undefined {
  const [first, second] = [a.track.path, b.track.path];
  let [s, t] = [(a.step + 0.5) / first.steps, (b.step + 0.5) / second.steps];
  for (let iteration = 0; iteration < 10; iteration++) {
    const gap = addScaled(second.at(t, q, alongQ), -1, first.at(s, p, alongP));
    const sine = norm(cross(alongP, alongQ, normal));
    if (!(sine > GRAZING * norm(alongP) * norm(alongQ))) return undefined;
    if (norm(gap) < 1e-10 * Math.min(norm(alongP), norm(alongQ)) + 4 * Number.EPSILON * norm(p)) return p;
    s += dot(cross(gap, alongQ, turned), normal) / sine ** 2;
    t += dot(cross(gap, alongP, turned), normal) / sine ** 2;
    if (Math.min(s, t) < AT_END || Math.max(s, t) > 1 - AT_END) return undefined;
  }
  return undefined;
}
