import { InputError } from "../../support/errors.js";
import { problemOf, type Finding, type Span } from "../syntax/source.js";

/** Why a script cannot be meshed. A command prints it, and an editor underlines its span. */
export class Refusal extends InputError {
  constructor(readonly finding: Finding) {
    const { message, file, line, column } = problemOf(finding);
    super(message, { file, line, column });
  }
}

export function refuse(span: Span, code: string, message: string): never {
  throw new Refusal({ severity: "error", code, message, span });
}
