import { InvalidArgumentError, Option, type Command } from "commander";
import { describeOptions, type OptionDescription } from "../jobs/options/describe.js";
import type { CommandModule } from "./command.js";

/** Gives a command a flag for each declared option. Defaults are shown here, and filled in by the job. */
export function addFlags(command: Command, { options = {}, idle = [] }: CommandModule): void {
  for (const [heading, declarations] of Object.entries(options)) {
    for (const description of describeOptions(declarations))
      command.addOption(flagFor(description).helpGroup(`${heading}:`).hideHelp(idle.includes(description.key)));
  }
}

function flagFor(description: OptionDescription): Option {
  const { flag, kind, value, choices, repeatable, fallback, otherwise, help } = description;
  const usual = otherwise ?? (Array.isArray(fallback) || kind === "switch" ? undefined : fallback);
  const notes = [
    kind === "choice" ? `: ${choices.join(", ")}` : "",
    repeatable ? "; repeatable" : "",
    usual === undefined ? "" : ` (default: ${usual})`,
  ];
  if (kind === "switch") return new Option(flag, help + notes.join(""));
  return new Option(`${flag} <${value ?? "WORD"}>`, help + notes.join("")).argParser((text, earlier?: unknown) => {
    const parsed = valueOf(description, text);
    return repeatable ? [...((earlier as unknown[] | undefined) ?? []), parsed] : parsed;
  });
}

function valueOf({ kind, choices }: OptionDescription, text: string): string | number {
  if (kind === "text" || choices.includes(text)) return text;
  if (kind === "choice") throw new InvalidArgumentError(`Choose from ${choices.join(", ")}.`);
  if (text.trim() && Number.isFinite(Number(text))) return Number(text);
  const hint = /^[\d.]*,\d/.test(text)
    ? ", with a decimal point and no comma"
    : choices.map((word) => ` or ${word}`).join("");
  throw new InvalidArgumentError(`Give a number${hint}.`);
}
