import { InputError, ProgramError, type Place } from "../../support/errors.js";

export interface JobRequest {
  name: string;
  args: unknown[];
}

export type WorkerMessage =
  | { kind: "stage"; name: string }
  | { kind: "advance"; share: number; detail?: string }
  | { kind: "warn"; message: string }
  | { kind: "temporary"; path: string }
  | { kind: "done"; result: unknown; bytesHeld: number }
  | { kind: "failed"; error: PackedError };

/** Cloning an error loses its class and its own properties. */
interface PackedError {
  name: string;
  message: string;
  stack?: string;
  place?: Place;
}

export function packError(error: unknown): PackedError {
  if (error instanceof InputError) return { name: error.name, message: error.reason, place: error.place };
  if (error instanceof Error) return { name: error.name, message: error.message, stack: error.stack };
  return { name: "Error", message: String(error) };
}

export function unpackError({ name, message, stack, place }: PackedError): Error {
  if (name === "InputError") return new InputError(message, place);
  return name === "ProgramError" ? new ProgramError(message) : Object.assign(new Error(message), { stack });
}
