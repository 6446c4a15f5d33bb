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
  const parsed = schema.safeParse(options);
  if (parsed.success) return parsed.data;
  const { path, message } = parsed.error.issues[0];
  throw new InputError(path.length ? `${flagOf(String(path[0]))}: ${message}` : message);
}
