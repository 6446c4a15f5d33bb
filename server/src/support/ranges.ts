import type { Crew, Task } from "./crew.js";

/** Work on items that are counted from 0, which threads share out in ranges. */
export type RangeTask<Data, Result> = Task<{ data: Data; count: number; parts: number }, Result>;

const MOST_RANGES = 64;

/** A range's result must not depend on which ranges the same thread did before. */
export function defineRangeTask<Data, Result>(
  name: string,
  open: (data: Data) => (first: number, end: number) => Result,
): RangeTask<Data, Result> {
  return {
    name,
    open({ data, count, parts }) {
      const work = open(data);
      return (part) => work(Math.floor((part * count) / parts), Math.floor(((part + 1) * count) / parts));
    },
  };
}

/** The ranges' results in their order. Each has about `size` items, or more where there are very many. */
export function runOnRanges<Data, Result>(
  crew: Crew,
  task: RangeTask<Data, Result>,
  data: Data,
  count: number,
  size: number,
): Result[] {
  const parts = Math.min(MOST_RANGES, Math.ceil(count / size));
  return crew.run(task, { data, count, parts }, parts);
}

export function endToEnd(
  pieces: readonly Float64Array[],
  all: Float64Array = new Float64Array(pieces.reduce((sum, piece) => sum + piece.length, 0)),
): Float64Array {
  pieces.reduce((at, piece) => (all.set(piece, at), at + piece.length), 0);
  return all;
}
