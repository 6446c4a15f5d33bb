import { sharedCopy } from "../../support/crew.js";

/** Plain data with one shared copy of each private array. Posting it as it is would make a copy for every thread. */
export function withSharedArrays(data: unknown, copies = new Map<object, unknown>()): unknown {
  if (typeof data !== "object" || data === null) return data;
  if (!copies.has(data)) copies.set(data, copyOf(data, copies));
  return copies.get(data);
}

function copyOf(data: object, copies: Map<object, unknown>): unknown {
  if (data instanceof Float64Array || data instanceof Int32Array) return sharedCopy(data);
  if (Array.isArray(data)) return data.map((item) => withSharedArrays(item, copies));
  if (Object.getPrototypeOf(data) !== Object.prototype) return data;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, withSharedArrays(value, copies)]));
}
