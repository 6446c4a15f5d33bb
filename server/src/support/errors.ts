/** Where a fault lies. Lines and columns count from 1; binary files give a byte instead. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
  byte?: number;
}

/** A fault of the user's input or options. Layers that know no files leave `place.file` to the job above them. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    readonly reason: string,
    readonly place: Place = {},
  ) {
    super(describePlace(place) + reason);
  }

  inFile(file: string): InputError {
    return this.place.file === undefined ? new InputError(this.reason, { ...this.place, file }) : this;
  }
}

/** A program that we ran (Gmsh, ParMmg, a solver) is missing or failed. */
export class ProgramError extends Error {
  override readonly name = "ProgramError";
}

function describePlace({ file, line, byte }: Place): string {
  const position = line !== undefined ? `line ${line}` : byte !== undefined ? `byte ${byte}` : undefined;
  const parts = [file, position].filter((part) => part !== undefined);
  return parts.length ? `${parts.join(", ")}: ` : "";
}
