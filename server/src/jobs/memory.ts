import { totalmem } from "node:os";
import { simplexType } from "../mesh/elementTypes.js";
import { InputError } from "../support/errors.js";

/** The peak of a whole job for each straight element that it makes, by dimension. */
const BYTES_PER_ELEMENT = [0, 0, 500, 350];
const BYTES_PER_NODE_OF_ELEMENT = 40;

function memoryFor(elements: number, dim: number, order: number): { needed: number; present: number } {
  const extraNodes = simplexType(dim, order).width - dim - 1;
  const needed = elements * (BYTES_PER_ELEMENT[dim] + BYTES_PER_NODE_OF_ELEMENT * extraNodes);
  const present = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return { needed, present };
}

export function fitsInMemory(elements: number, dim: number, order: number): boolean {
  const { needed, present } = memoryFor(elements, dim, order);
  return needed <= present;
}

export function refuseBeyondMemory(elements: number, dim: number, order: number): void {
  const { needed, present } = memoryFor(elements, dim, order);
  if (needed <= present) return;
  const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(2))} GB`;
  throw new InputError(
    `about ${Number(elements.toPrecision(2))} elements would need ${gigabytes(needed)} of memory, and there are ` +
      `${gigabytes(present)}: ask for fewer, or set --hmin`,
  );
}
