import { Command, CommanderError } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { InputError, ProgramError } from "../support/errors.js";
import type { CommandModule } from "./command.js";
import { printable, TerminalProgress, type Streams } from "./terminal.js";

const STATUS = { done: 0, foundErrors: 1, badInput: 2, fault: 3 };

interface Entry {
  /** The name, then the arguments. */
  usage: string;
  summary: string;
  /** The help for -o, if the command has it. */
  output?: string;
  load(): Promise<{ command: CommandModule }>;
}

const COMMANDS: Entry[] = [
  {
    usage: "adapt <INPUT>",
    summary: "Adapt a mesh, or a .geo, to its fields, a formula, a metric or its geometry",
    output: "The mesh to write (default: NAME.adapted.msh, in the input's format)",
    load: () => import("./commands/adapt.js"),
  },
  {
    usage: "metric <INPUT>",
    summary: "Write the metric that adapt would follow, for another remesher",
    output: "The .sol, .solb, .msh or .pos to write",
    load: () => import("./commands/metric.js"),
  },
  {
    usage: "check <INPUT>",
    summary: "List the faults and poor elements of a mesh or a .geo",
    load: () => import("./commands/check.js"),
  },
  {
    usage: "info <INPUT>",
    summary: "Show a mesh's counts, groups and fields",
    load: () => import("./commands/info.js"),
  },
  {
    usage: "mesh <INPUT.geo>",
    summary: "Mesh a Gmsh script",
    output: "The mesh to write (default: NAME.msh)",
    load: () => import("./commands/mesh.js"),
  },
  {
    usage: "convert <INPUT> [OUTPUT]",
    summary: "Write a mesh as .msh, .mesh, .meshb, .stl or .vtu, or its fields as .sol, .solb or .pos",
    output: "The file to write, in place of OUTPUT",
    load: () => import("./commands/convert.js"),
  },
  {
    usage: "render <INPUT>",
    summary: "Draw a mesh, or two side by side, as SVG",
    output: "The picture to write (default: NAME.svg)",
    load: () => import("./commands/render.js"),
  },
];

/** Runs a command line, and gives its exit status. */
export async function run(args: string[], streams: Streams): Promise<number> {
  const progress = new TerminalProgress(streams.stderr);
  let status = STATUS.done;
  try {
    const program = newProgram(streams);
    const wanted = args.find((word) => word !== "help" && !word.startsWith("-"));
    for (const entry of COMMANDS) {
      const command = program.command(entry.usage).description(entry.summary);
      if (command.name() === wanted)
        await equip(command, entry, streams, progress, () => (status = STATUS.foundErrors));
    }
    program
      .command("lsp")
      .description("Run the language server")
      .option("--stdio", "Speak the protocol on standard input and output")
      .option("--clientProcessId <PID>", "End when this process does")
      .action(async () => (await import("../lsp/server.js")).serveStdio());
    await program.parseAsync(args, { from: "user" });
    return status;
  } catch (error) {
    progress.clear();
    return explain(error, streams);
  }
}

function newProgram({ stdout, stderr }: Streams): Command {
  return new Command("anisomesh")
    .description(manifest.description)
    .version(manifest.version, "-V, --version", "Show the version")
    .helpOption("-h, --help", "Show this help")
    .helpCommand("help [COMMAND]", "Show the options of a command")
    .configureHelp({
      subcommandTerm: (command) => `${command.name()} ${command.usage().replace("[options]", "").trim()}`,
    })
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
      outputError: (text, write) => write(`anisomesh: ${printable(text.replace(/^error: /, ""))}`),
    })
    .exitOverride();
}

async function equip(
  command: Command,
  entry: Entry,
  { stdout }: Streams,
  progress: TerminalProgress,
  onFaulty: () => void,
): Promise<void> {
  const module = (await entry.load()).command;
  if (entry.output) command.option("-o, --output <FILE>", entry.output);
  command.option("--json", "Print the report as JSON").option("-q, --quiet", "Print only warnings and errors");
  if (module.options) (await import("./flags.js")).addFlags(command, module);
  command.allowExcessArguments().action(async () => {
    const excess = command.args.at(command.registeredArguments.length);
    if (excess !== undefined) {
      const hint = entry.output ? "; the file to write goes after -o" : "";
      throw new InputError(`${command.name()} takes one input, and has no use for ${excess}${hint}`);
    }
    const { json, quiet, ...given } = command.opts();
    progress.quiet = Boolean(quiet);
    const { report, text, warnings = [], faulty } = await module.run(command.args, given, progress);
    progress.clear();
    for (const warning of warnings) progress.warn(warning);
    if (json) stdout.write(`${JSON.stringify(report, null, 2)}\n`);
    else if (!quiet || faulty) stdout.write(`${printable(text)}\n`);
    if (faulty) onFaulty();
  });
}

function explain(error: unknown, { stderr }: Streams): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? STATUS.done : STATUS.badInput;
  const say = (text: string): unknown => stderr.write(`anisomesh: ${printable(text)}\n`);
  if (error instanceof InputError || error instanceof ProgramError) say(error.message);
  else if (error instanceof RangeError && /allocation failed/i.test(error.message)) say("there is not enough memory");
  else say(`this is a fault of ours, and not of your input:\n${error instanceof Error ? error.stack : String(error)}`);
  return error instanceof InputError ? STATUS.badInput : STATUS.fault;
}
