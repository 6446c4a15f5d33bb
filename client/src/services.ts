import type * as vscode from "vscode";
import type { Failures } from "./failures.js";
import type { Measurements } from "./panel/measurements.js";
import type { Previews } from "./panel/previews.js";
import type { Results } from "./results.js";
import type { Server } from "./server.js";
import type { Choices } from "./settings.js";

/** What the commands and the previews share. */
export interface Services {
  extensionUri: vscode.Uri;
  server: Server;
  failures: Failures;
  choices: Choices;
  results: Results;
  previews: Previews;
  measurements: Measurements;
  /** The adaptations under way, by the URI of their input. */
  running: Map<string, vscode.CancellationTokenSource>;
}
