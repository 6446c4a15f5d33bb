import type { Language } from "../language.js";
import { fixesFor, resolveFix } from "./fixes.js";
import { hoverAt } from "./hover.js";
import { codeLenses } from "./lenses.js";
import { MeshText } from "./meshText.js";
import { definitionAt, referencesAt } from "./navigation.js";
import { foldingRanges, symbols } from "./outline.js";

/** Killing a worker loses its compiled code, so a stale analysis is given this many milliseconds to end by itself. */
const GRACE = 1500;
/** After so many milliseconds without a keystroke, the tables for a hover are made before one asks for them. */
const IDLE = 50;

/** Gmsh's and Medit's meshes, as text. */
export const meshLanguage: Language = async (document, host) => {
  const patience = new AbortController();
  host.signal.addEventListener("abort", () => setTimeout(() => patience.abort(), GRACE).unref());
  const analysis = await host.workers.run("analyseMesh", [host.path, document.getText(), host.settings], {
    signal: patience.signal,
  });
  // The editor's text of a binary file is not the file.
  if ("binary" in analysis.parsed.format && analysis.parsed.format.binary) {
    const message =
      "This is a binary mesh, which saving as text would damage. Preview Mesh and Check Mesh Quality read it.";
    return { problems: [{ severity: "info", code: "not-checked", message }] };
  }
  const text = new MeshText(document, analysis, host.settings);
  setTimeout(() => host.signal.aborted || text.prepare(), IDLE).unref();
  return {
    problems: analysis.problems,
    hover: (position) => hoverAt(text, position),
    definition: (position) => definitionAt(text, position),
    references: (position, withDeclaration) => referencesAt(text, position, withDeclaration),
    symbols: () => symbols(text),
    foldingRanges: () => foldingRanges(text),
    codeLenses: () => codeLenses(text),
    codeActions: (range, diagnostics) => fixesFor(text, range, diagnostics),
    resolveCodeAction: (action) => resolveFix(text, action, host),
  };
};
