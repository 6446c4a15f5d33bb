import type { PeriodicLink } from "../../mesh/mesh.js";
import { IntList } from "../../support/arrays.js";
import type { MshFile } from "./file.js";

export function readPeriodic(file: MshFile): void {
  const { input, reading, nodes } = file;
  const wide = file.format.version === "4.1";
  const number = (): number => (wide ? input.size() : input.int());
  if (file.hasEntities) file.startData();
  const links = input.counted(number(), "links", 4);
  for (let i = 0; i < links; i++) {
    const [dim, tag, masterTag] = [file.dimension(), input.int(), input.int()];
    const { affine, count } = readMapAndCount(file);
    const pairs = new IntList();
    for (let left = input.counted(count, "pairs of nodes", 2); left > 0; left--) {
      const mark = reading.startRecord();
      // Gmsh lists the pairs of entities whose nodes it does not save, and skips them when it reads.
      const [copy, master] = [nodes.index.get(number()), nodes.index.get(number())];
      reading.endRecord(mark, 2);
      if (copy < 0 || master < 0) continue;
      pairs.push(copy);
      pairs.push(master);
    }
    const link: PeriodicLink = { dim, tag, masterTag, pairs: pairs.toArray() };
    if (affine.length === 16 && affine.every(Number.isFinite)) link.affine = affine;
    file.periodic.push(link);
  }
}

/** Each version has its own way to say that a map comes before the pairs. */
function readMapAndCount({ input, format }: MshFile): { affine: number[]; count: number } {
  if (format.version === "4.1") return { affine: input.reals(input.size()), count: input.size() };
  if (input.binary) {
    const count = input.size();
    if (count >= 0) return { affine: [], count };
  } else if (input.peekWord() === "Affine") input.word();
  else return { affine: [], count: input.size() };
  return { affine: input.reals(16), count: input.size() };
}
