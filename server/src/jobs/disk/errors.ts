import { InputError } from "../../support/errors.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than is allowed here",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its links go round in a circle",
  EBUSY: "another program holds it",
};

/** Does the work, and names the file in whatever is wrong with it or with the disk. */
export function withFile<Result>(path: string, verb: "read" | "written", work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) throw error.inFile(path);
    const { code = "", syscall, message } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new InputError(`cannot be ${verb}: ${CAUSES[code] ?? message}`, { file: path });
  }
}
