import type { Face, Scene } from "../../../server/src/protocol/index.js";
import { samplePoints } from "../elements.js";
import type { FaceList } from "./visibility.js";

/** The graphics card has single precision, so it gets positions from a nearby origin, in units of the model's size. */
export interface Frame {
  origin: number[];
  unit: number;
}

/** Small triangles that follow the curved faces. Faces share no sample, so that fields may jump between them. */
export interface Tessellation {
  positions: Float32Array;
  borders: Uint8Array;
  /** One more than the number of the element, which leaves 0 for the background. */
  owners: Uint32Array;
  triangles: Uint32Array;
}

/** Visits the faces in the order of their samples, with the number of each one's first sample. */
export function eachFace(
  lists: FaceList[],
  visit: (list: FaceList, index: number, side: number, owner: number, firstSample: number) => void,
): void {
  let firstSample = 0;
  for (const list of lists) {
    const { faces } = list.batch;
    for (let i = 0; i < list.faces.length; i++) {
      const side = list.faces[i] % faces.length;
      visit(list, (list.faces[i] - side) / faces.length, side, list.owners[i], firstSample);
      firstSample += faces[side].samples;
    }
  }
}

export function totalOver(lists: FaceList[], size: (face: Face) => number): number {
  let total = 0;
  eachFace(lists, ({ batch }, _, side) => void (total += size(batch.faces[side])));
  return total;
}

export function tessellate(scene: Scene, lists: FaceList[], { origin, unit }: Frame): Tessellation {
  const samples = totalOver(lists, (face) => face.samples);
  const positions = new Float32Array(3 * samples);
  const borders = new Uint8Array(4 * samples);
  const owners = new Uint32Array(samples);
  const triangles = new Uint32Array(totalOver(lists, (face) => face.triangles.length));
  const places = new Float64Array(
    3 * Math.max(0, ...lists.flatMap(({ batch }) => batch.faces.map((face) => face.samples))),
  );
  let corners = 0;
  eachFace(lists, ({ batch }, index, side, owner, first) => {
    const face = batch.faces[side];
    samplePoints(scene, batch, index, face, places);
    for (let i = 0; i < 3 * face.samples; i++) positions[3 * first + i] = (places[i] - origin[i % 3]) / unit;
    for (let i = 0; i < 4 * face.samples; i++) borders[4 * first + i] = Math.round(255 * face.borders[i]);
    for (let i = 0; i < face.samples; i++) owners[first + i] = owner + 1;
    for (let i = 0; i < face.triangles.length; i++) triangles[corners++] = first + face.triangles[i];
  });
  return { positions, borders, owners, triangles };
}
