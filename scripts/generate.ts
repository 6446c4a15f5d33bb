// Writes the extension's settings and docs/options.md from the options' declarations.
// With --check it writes nothing, and fails if either is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { z } from "zod";
import { describeOptions, type OptionDescription } from "../server/src/jobs/options/describe.js";
import { OPTION_GROUPS } from "../server/src/jobs/options/index.js";
import { convertOptions, renderOptions } from "../server/src/jobs/options/output.js";
import { checkOptions, qualityOptions } from "../server/src/jobs/options/quality.js";

type Declarations = Record<string, z.ZodType>;

const root = resolve(import.meta.dirname, "..");
const read = (path: string): string => readFileSync(join(root, path), "utf8").replaceAll("\r\n", "\n");

function setting({ schema, help, otherwise, kind, choices }: OptionDescription, order: number): object {
  const description = `${help}.${otherwise ? ` By default: ${otherwise}.` : ""}`;
  const common = { description, scope: "resource", order };
  if (schema.default !== undefined) return { ...schema, ...common };
  // The settings editor has controls only for these ways of leaving a value out.
  if (kind === "choice")
    return { type: "string", enum: ["", ...choices], enumItemLabels: ["default", ...choices], default: "", ...common };
  if (kind === "text") return { ...schema, default: "", ...common };
  if (schema.anyOf) return { anyOf: [...schema.anyOf, { type: "null" }], default: null, ...common };
  return { ...schema, type: [schema.type, "null"], default: null, ...common };
}

function category(title: string, section: string, declarations: Declarations, order: number): object {
  const settings = describeOptions(declarations).map((option, place) => [
    `anisomesh.${section}.${option.key}`,
    setting(option, place),
  ]);
  return { title, order, properties: Object.fromEntries(settings) };
}

function manifest(): string {
  const present = JSON.parse(read("package.json"));
  const adapting = Object.entries(OPTION_GROUPS).map(([title, declarations], order) =>
    category(title, "adapt", declarations, order),
  );
  present.contributes.configuration = [
    ...adapting,
    category("Quality warnings", "quality", qualityOptions, adapting.length),
  ];
  return `${JSON.stringify(present, undefined, 2)}\n`;
}

function table(declarations: Declarations): string {
  const rows = describeOptions(declarations).map(
    ({ flag, value, kind, choices, help, repeatable, fallback, otherwise }) => {
      const usage = [flag, kind === "choice" ? choices.join("|") : value].filter(Boolean).join(" ");
      const given = String(fallback ?? "") && `\`${fallback}\``;
      const cells = [
        `\`${usage}\``,
        `${help.replaceAll("<", "\\<")}${repeatable ? ". Repeatable" : ""}`,
        otherwise ?? given,
      ];
      return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
    },
  );
  return ["| Option | Meaning | Default |", "|---|---|---|", ...rows].join("\n");
}

function manual(): string {
  const groups = Object.entries(OPTION_GROUPS).map(
    ([heading, declarations]) => `### ${heading}\n\n${table(declarations)}`,
  );
  return `<!-- Made by \`npm run generate\` from server/src/jobs/options. -->

# Options

An option has one name in three spellings.

| Where | Spelling |
|---|---|
| Command line | \`--max-anisotropy 100\` |
| Library | \`{ maxAnisotropy: 100 }\` |
| VS Code | \`"anisomesh.adapt.maxAnisotropy": 100\` |

A repeatable option is an array in the library and in the settings. In VS Code, a file that an option names is looked for
in the mesh's folder. Every command also takes \`--json\`, which prints its report as JSON.

## adapt and metric

Give at most one of the options under "How much".

${groups.join("\n\n")}

## check

In VS Code these are \`anisomesh.quality.*\`, all but \`--metric\`.

${table(checkOptions)}

## convert

${table(convertOptions)}

## render

${table(renderOptions)}
`;
}

for (const [path, text] of [
  ["package.json", manifest()],
  ["docs/options.md", manual()],
]) {
  if (!process.argv.includes("--check")) writeFileSync(join(root, path), text);
  else if (read(path) !== text)
    throw new Error(`${path} does not match the options' declarations: run npm run generate`);
}
