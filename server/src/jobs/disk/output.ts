import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { ByteSink } from "../../formats/bytes/source.js";
import { InputError } from "../../support/errors.js";
import { noteTemporary } from "../../support/temporary.js";
import { withFile } from "./errors.js";

export interface PendingFile {
  path: string;
  write(sink: ByteSink): void;
}

/** Writes each file beside its place, and moves them in only when all are whole and on the disk. */
export function writeWhole(...files: PendingFile[]): void {
  const drafts = files.map(({ path }) => withFile(path, "written", () => draftFor(path)));
  try {
    files.forEach(({ path, write }, i) => withFile(path, "written", () => writeDraft(drafts[i], write)));
    files.forEach(({ path }, i) => withFile(path, "written", () => fs.renameSync(drafts[i].path, drafts[i].target)));
  } catch (error) {
    for (const { path } of drafts) removeQuietly(path);
    throw error;
  }
}

/** Refuses a path that could not be written, or that is one of the inputs under any name. */
export function checkWritable(path: string, inputs: readonly string[] = []): void {
  withFile(path, "written", () => {
    const present = fs.statSync(path, { throwIfNoEntry: false, bigint: true });
    if (present && !present.isFile())
      throw new InputError(`cannot be written: it is ${present.isDirectory() ? "a folder" : "not a plain file"}`);
    if (present && inputs.some((input) => isSameFile(input, path, present))) {
      throw new InputError("this is an input, and inputs are never changed: choose another name for the output");
    }
    const folder = dirname(present ? fs.realpathSync(path) : path);
    if (!fs.existsSync(folder)) throw new InputError(`cannot be written: there is no folder ${folder}`);
    for (const place of present ? [folder, path] : [folder]) fs.accessSync(place, fs.constants.W_OK);
  });
}

function isSameFile(input: string, path: string, { dev, ino }: fs.BigIntStats): boolean {
  if (!fs.existsSync(input)) return false;
  const stats = fs.statSync(input, { bigint: true });
  return resolve(input) === resolve(path) || (ino !== 0n && stats.ino === ino && stats.dev === dev);
}

interface Draft {
  path: string;
  /** Where a link leads, so that the link stays one. */
  target: string;
  mode?: number;
}

function draftFor(path: string): Draft {
  checkWritable(path);
  const mode = fs.statSync(path, { throwIfNoEntry: false })?.mode;
  const target = mode === undefined ? resolve(path) : fs.realpathSync(path);
  const prefix = `.${[...basename(target)].slice(-50).join("")}.`;
  removeAbandoned(dirname(target), prefix);
  return {
    path: join(dirname(target), `${prefix}${process.pid}-${Math.random().toString(36).slice(2, 8)}.part`),
    target,
    mode,
  };
}

function writeDraft({ path, mode }: Draft, write: PendingFile["write"]): void {
  noteTemporary(path);
  const descriptor = fs.openSync(path, "wx", mode === undefined ? 0o666 : mode & 0o777);
  try {
    write((piece) => fs.writeFileSync(descriptor, piece));
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A process that is killed outright cannot remove its draft, so the next one to write that file does. */
function removeAbandoned(folder: string, prefix: string): void {
  try {
    for (const name of fs.readdirSync(folder)) {
      const owner = name.startsWith(prefix) && /^(\d+)-\w+\.part$/.exec(name.slice(prefix.length));
      if (owner && !isRunning(Number(owner[1]))) removeQuietly(join(folder, name));
    }
  } catch {
    // A folder may let us write and not list.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

function removeQuietly(path: string): void {
  try {
    fs.unlinkSync(path);
  } catch {
    // It was never made, or the fault that is being reported also forbids this.
  }
}
