import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { sourceOf, type ByteSource } from "../../formats/bytes/source.js";
import { InputError } from "../../support/errors.js";
import { withFile } from "./errors.js";

const LARGEST_READ = 1 << 30;

/** Opens a file to be read a piece at a time, so that it may have any size. */
export function withSource<Result>(path: string, use: (source: ByteSource) => Result): Result {
  return withFile(path, "read", () => {
    const descriptor = openSync(path, "r");
    try {
      const stats = fstatSync(descriptor);
      if (stats.isDirectory()) throw new InputError("this is a folder, not a file");
      if (stats.isFIFO()) return use(sourceOf(readFileSync(descriptor)));
      return use({ size: stats.size, read: (into, position) => readFully(descriptor, into, position) });
    } finally {
      closeSync(descriptor);
    }
  });
}

function readFully(descriptor: number, into: Uint8Array, position: number): void {
  for (let done = 0; done < into.length;) {
    const count = readSync(descriptor, into, done, Math.min(into.length - done, LARGEST_READ), position + done);
    if (count === 0) throw new InputError("the file became shorter while it was read");
    done += count;
  }
}
