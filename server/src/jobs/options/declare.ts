import { z } from "zod";
import { InputError } from "../../support/errors.js";

/** What the flags, the settings, the form and the manual need to know of an option, beside its type and default. */
export interface OptionFacts {
  help: string;
  /** What stands for the value in the usage text, such as NAME. */
  value?: string;
  /** What happens when it is not given, if that is no plain value. */
  otherwise?: string;
}

export const optionFacts = z.registry<OptionFacts>();

/** Declares an option. Its key in camel case is its name in the library and the settings; its flag is in kebab case. */
export function option<Schema extends z.ZodType>(schema: Schema, facts: OptionFacts): Schema {
  optionFacts.add(schema, facts);
  return schema;
}

export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The options with their defaults filled in. The first that is wrong is named by its flag. */
export function checked<Schema extends z.ZodType>(schema: Schema, options: unknown): z.output<Schema> {
  const parsed = schema.safeParse(options, { error: inPlainWords });
  if (parsed.success) return parsed.data;
  const { path, message } = parsed.error.issues[0];
  throw new InputError(path.length ? `${flagOf(String(path[0]))}: ${message}` : message);
}

const KINDS: Record<string, string> = { int: "a whole number", array: "an array", boolean: "true or false" };

/** Zod's own messages speak of types and inputs. A message that a declaration gives comes before these. */
function inPlainWords(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "too_small":
      if (issue.origin === "string") return "it cannot be empty";
      return `give a number ${issue.inclusive ? "of at least" : "above"} ${issue.minimum}`;
    case "too_big":
      return `give a number ${issue.inclusive ? "of at most" : "below"} ${issue.maximum}`;
    case "invalid_type":
      return issue.path?.length ? `give ${KINDS[issue.expected] ?? `a ${issue.expected}`}` : undefined;
    case "invalid_value":
      return `choose from ${issue.values.map((value) => JSON.stringify(value)).join(", ")}`;
    case "unrecognized_keys":
      return `there is no option ${issue.keys[0]}`;
    default:
      return undefined;
  }
}
