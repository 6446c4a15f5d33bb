import { z } from "zod";
import { flagOf, optionFacts, type OptionFacts } from "./declare.js";

export type OptionValue = string | number | boolean | (string | number)[];

/** An option's declaration as plain data, from which the form, the settings and the manual are made. */
export interface OptionDescription extends OptionFacts {
  key: string;
  flag: string;
  /** Of the value, or of each value if it is repeatable. A number may have words beside it, such as "off". */
  kind: "number" | "text" | "choice" | "switch";
  repeatable: boolean;
  choices: string[];
  fallback?: OptionValue;
  schema: z.core.JSONSchema.JSONSchema;
}

export function describeOptions(declarations: Record<string, z.ZodType>): OptionDescription[] {
  return Object.entries(declarations).map(([key, declaration]) => {
    const schema = z.toJSONSchema(declaration, { io: "input", unrepresentable: "any" });
    delete schema.$schema;
    if (schema.maximum === Number.MAX_SAFE_INTEGER) delete schema.maximum;
    const repeatable = schema.type === "array";
    const item = (repeatable ? schema.items : schema) as typeof schema;
    const forms = item.anyOf ?? [item];
    const choices = forms.flatMap((form) => form.enum ?? (form.const === undefined ? [] : [form.const])).map(String);
    const has = (...types: string[]): boolean => forms.some((form) => types.includes(String(form.type)));
    const kind = has("number", "integer") ? "number" : has("boolean") ? "switch" : item.enum ? "choice" : "text";
    const facts = optionFacts.get(declaration) as OptionFacts;
    const fallback = schema.default as OptionValue | undefined;
    return { ...facts, key, flag: flagOf(key), kind, repeatable, choices, fallback, schema };
  });
}
