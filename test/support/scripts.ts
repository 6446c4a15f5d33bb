import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { problemOf } from "../../server/src/geo/syntax/source.js";
import { readScript } from "../../server/src/jobs/geo/script.js";
import type { Mesh } from "../../server/src/mesh/mesh.js";

export const OCC = 'SetFactory("OpenCASCADE");\n';

/** A closed chain of lines, as in "0 0, 1 0, 0 1". Its points, its curves and its loop are numbered from `first`. */
export function polygon(corners: string, size: number | string = "", first = 1): string {
  const places = corners.split(",").map((corner) => [...corner.trim().split(" "), 0].slice(0, 3));
  const last = first + places.length - 1;
  return [
    places.map((place, i) => `Point(${first + i}) = {${place.join(", ")}${size && `, ${size}`}};`).join(" "),
    places.map((_, i) => `Line(${first + i}) = {${first + i}, ${first + ((i + 1) % places.length)}};`).join(" "),
    `Curve Loop(${first}) = {${first}:${last}};\n`,
  ].join("\n");
}

/** The unit square as Surface 1, in four lines of text. */
export const square = (size: number | string = "") => `${polygon("0 0, 1 0, 1 1, 0 1", size)}Plane Surface(1) = {1};\n`;

export const scriptOf = (text: string) => readScript("/nowhere/test.geo", text);

/** Each as "line severity code: message". */
export const findingsOf = (text: string) =>
  scriptOf(text)
    .findings.map(problemOf)
    .map(({ line, severity, code, message }) => `${line} ${severity} ${code}: ${message}`);

export function assertFindings(text: string, ...expected: RegExp[]): void {
  const found = findingsOf(text);
  assert.equal(found.length, expected.length, `${text}\n${found.join("\n")}`);
  expected.forEach((pattern, i) => assert.match(found[i], pattern));
}

/** A folder that lasts for the tests of one file, and a function that names, and may write, a file in it. */
export function scratchFolder(): (name: string, contents?: string | Uint8Array) => string {
  const folder = mkdtempSync(join(tmpdir(), "géo test "));
  after(() => rmSync(folder, { recursive: true, force: true }));
  return (name, contents) => {
    if (contents !== undefined) writeFileSync(join(folder, name), contents);
    return join(folder, name);
  };
}

/** The places of the nodes of each element of one dimension, and of one entity if a tag is given. */
export function elementsOf({ blocks, entities, points }: Mesh, dim: number, tag?: number): number[][][] {
  return blocks
    .filter(({ type, entity }) => type.dim === dim && (tag === undefined || entities[entity].tag === tag))
    .flatMap(({ type: { width }, nodes, tags }) =>
      Array.from(tags, (_, e) =>
        Array.from(nodes.subarray(e * width, (e + 1) * width), (node) => [...points.subarray(3 * node, 3 * node + 3)]),
      ),
    );
}

export const lengthOf = ([a, b]: number[][]) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
export const signedArea = ([a, b, c]: number[][]) =>
  ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
export const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

export function assertNear(value: number, expected: number, tolerance: number): void {
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not within ${tolerance} of ${expected}`);
}
