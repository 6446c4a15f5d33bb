import type { Crew } from "../support/crew.js";
import { defineRangeTask, endToEnd, runOnRanges, type RangeTask } from "../support/ranges.js";

/** Work that gives as many numbers for each site. */
export type SiteTask<Data> = RangeTask<Data, Float64Array>;

/** Fewer sites than this are not worth a thread. */
const SITES_IN_RANGE = 1000;

export function defineSiteTask<Data>(
  name: string,
  work: (data: Data, first: number, end: number) => Float64Array,
): SiteTask<Data> {
  return defineRangeTask(name, (data: Data) => (first, end) => work(data, first, end));
}

export function runOnSites<Data>(crew: Crew, task: SiteTask<Data>, data: Data, count: number): Float64Array {
  return endToEnd(runOnRanges(crew, task, data, count, SITES_IN_RANGE));
}
