/**
 * A piece of work that falls into parts. `data` is plain, and the arrays that are written come from `shared`; each part
 * writes only its own share, so the result does not depend on who does which. `open` is called once on each thread.
 */
export interface Task<Data, Result> {
  /** Under this name, the other threads find it in their table. */
  name: string;
  open(data: Data): (part: number) => Result;
}

/** The threads that take the parts of a task. */
export interface Crew {
  run<Data, Result>(task: Task<Data, Result>, data: Data, parts: number): Result[];
  /** Hands the task to threads that have nothing else to do. The function does what they left, and gives the results. */
  start<Data, Result>(task: Task<Data, Result>, data: Data, parts: number): () => Result[];
}

export const ALONE: Crew = {
  run(task, data, parts) {
    const work = task.open(data);
    return Array.from({ length: parts }, (_, part) => work(part));
  },
  start: (task, data, parts) => () => ALONE.run(task, data, parts),
};

type NumberArray = Float64Array | Float32Array | Int32Array | Uint8Array;
type ArrayType<T> = { new (buffer: never): T; BYTES_PER_ELEMENT: number };

/** Zeros in memory that threads share. */
export function shared(type: Float64ArrayConstructor, length: number): Float64Array;
export function shared(type: Float32ArrayConstructor, length: number): Float32Array;
export function shared(type: Int32ArrayConstructor, length: number): Int32Array;
export function shared(type: Uint8ArrayConstructor, length: number): Uint8Array;
export function shared(type: ArrayType<NumberArray>, length: number): NumberArray {
  return new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT) as never);
}

/** The array itself if threads can share it, else a copy that they can. */
export function sharedCopy<T extends NumberArray>(array: T): T {
  if (array.buffer instanceof SharedArrayBuffer) return array;
  const copy = new (array.constructor as ArrayType<T>)(new SharedArrayBuffer(array.byteLength) as never);
  copy.set(array);
  return copy;
}
