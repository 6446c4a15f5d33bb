import { centreOf, solidsUnderSheets } from "../elements.js";
import type { Sheet } from "./annotations.js";

/** On the screen, in pixels. */
interface Ellipse {
  x: number;
  y: number;
  major: number;
  minor: number;
  angle: number;
  enlarged: boolean;
}

const PROBE_SPACING = 12;
const LEAST_RADIUS = 9;
const CLEARANCE = 3;

/**
 * The metric as ellipses whose diameters are unit lengths, at as many of the elements in view as leave them apart. One
 * too small to see is enlarged, and drawn thinner.
 */
export function drawEllipses(sheet: Sheet, ownerAt: (x: number, y: number) => number): void {
  const { pen, pane } = sheet;
  const inView = new Set<number>();
  for (let y = pane.top; y < pane.top + pane.height; y += PROBE_SPACING)
    for (let x = pane.left; x < pane.left + pane.width; x += PROBE_SPACING) inView.add(ownerAt(x, y));
  inView.delete(-1);
  const drawn: Ellipse[] = [];
  for (const ellipse of [...inView]
    .flatMap(ellipseMaker(sheet))
    .sort((a, b) => a.major * a.minor - b.major * b.minor)) {
    if (drawn.some((other) => touch(ellipse, other))) continue;
    drawn.push(ellipse);
    const width = ellipse.enlarged ? 1 : 1.7;
    pen.beginPath();
    pen.ellipse(ellipse.x, ellipse.y, ellipse.major, ellipse.minor, ellipse.angle, 0, 2 * Math.PI);
    Object.assign(pen, { strokeStyle: "#000b", lineWidth: width + 2 }).stroke();
    Object.assign(pen, { strokeStyle: "#fff", lineWidth: width }).stroke();
  }
}

/** A function from an element to the outline of its ellipsoid, if it has one. */
function ellipseMaker({ camera, pane, model: { scene } }: Sheet): (element: number) => Ellipse[] {
  const project = camera.projector(pane);
  const [u, v] = [0, 1].map((index) => camera.axis(index).toArray());
  const solidUnder = solidsUnderSheets(scene);
  return (owner) => {
    const element = solidUnder.get(owner) ?? owner;
    const [xx, xy, yy, xz, yz, zz] = scene.measures.ellipsoids?.subarray(6 * element, 6 * element + 6) ?? [];
    const form = (a: number[], b: number[]): number =>
      a[0] * (xx * b[0] + xy * b[1] + xz * b[2]) +
      a[1] * (xy * b[0] + yy * b[1] + yz * b[2]) +
      a[2] * (xz * b[0] + yz * b[1] + zz * b[2]);
    const [uu, uv, vv] = [form(u, u), form(u, v), form(v, v)];
    const spread = Math.hypot((uu - vv) / 2, uv);
    const [major, minor] = [spread, -spread].map(
      (part) => (Math.sqrt(Math.max(0, (uu + vv) / 2 + part)) * scene.box.diagonal) / camera.pixel / 2,
    );
    if (!(major > 0)) return [];
    const growth = Math.max(1, LEAST_RADIUS / major);
    const [x, y] = project(centreOf(scene, element));
    return [
      {
        x,
        y,
        major: growth * major,
        minor: growth * minor,
        angle: -Math.atan2(2 * uv, uu - vv) / 2,
        enlarged: growth > 1,
      },
    ];
  };
}

/** Judged along the line between their centres. */
function touch(a: Ellipse, b: Ellipse): boolean {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const reach = a.major + b.major + 2 * CLEARANCE;
  if (Math.abs(dx) > reach || Math.abs(dy) > reach) return false;
  const shareInside = ({ major, minor, angle }: Ellipse): number => {
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    return (
      1 / Math.hypot((dx * cosine + dy * sine) / (major + CLEARANCE), (dy * cosine - dx * sine) / (minor + CLEARANCE))
    );
  };
  return shareInside(a) + shareInside(b) > 1;
}
