import type { Crew, Task } from "../support/crew.js";

/** Work that gives as many numbers for each site, and that threads can share out. */
export type SiteTask<Data> = Task<{ data: Data; count: number; parts: number }, Float64Array>;

/** Fewer sites than this are not worth a thread. */
const SITES_IN_PART = 1000;
const MOST_PARTS = 64;

export function defineSiteTask<Data>(
  name: string,
  work: (data: Data, first: number, end: number) => Float64Array,
): SiteTask<Data> {
  return {
    name,
    open:
      ({ data, count, parts }) =>
      (part) =>
        work(data, Math.floor((part * count) / parts), Math.floor(((part + 1) * count) / parts)),
  };
}

export function runOnSites<Data>(crew: Crew, task: SiteTask<Data>, data: Data, count: number): Float64Array {
  const parts = Math.min(MOST_PARTS, Math.ceil(count / SITES_IN_PART));
  const results = crew.run(task, { data, count, parts }, parts);
  const all = new Float64Array(results.reduce((sum, result) => sum + result.length, 0));
  results.reduce((at, result) => (all.set(result, at), at + result.length), 0);
  return all;
}
