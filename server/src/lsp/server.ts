import { join } from "node:path";
import { createConnection, ProposedFeatures, TextDocumentSyncKind, type Connection } from "vscode-languageserver/node";
import type { Jobs } from "../jobs/workers/jobs.js";
import { WorkerPool } from "../jobs/workers/pool.js";
import { serveCommands } from "./commands.js";
import { FEATURE_CAPABILITIES, registerFeatures } from "./features.js";
import { Session } from "./session.js";
import { Settings } from "./settings.js";

export function serve(connection: Connection): void {
  const workers = new WorkerPool<Jobs>(join(import.meta.dirname, "worker.cjs"));
  const settings = new Settings(connection, () => session.analyseAgain());
  const session = new Session(connection, workers, settings);
  let resolvesFixes = false;

  connection.onInitialize((client) => {
    settings.meet(client);
    resolvesFixes = client.capabilities.textDocument?.codeAction?.resolveSupport?.properties.includes("edit") ?? false;
    return {
      serverInfo: { name: "anisomesh" },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        ...FEATURE_CAPABILITIES,
      },
    };
  });
  connection.onInitialized(() => settings.follow());
  registerFeatures(session, () => resolvesFixes);
  serveCommands(connection, workers);

  process.on("exit", () => workers.dispose());
  for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"]) process.on(signal, () => process.exit());
  connection.listen();
}

export function serveStdio(): void {
  serve(createConnection(ProposedFeatures.all, process.stdin, process.stdout));
}
