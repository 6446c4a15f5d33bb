import { Range } from "vscode-languageserver";
import { findCrossings } from "../../geo/mesher/crossings.js";
import { problemOf } from "../../geo/syntax/source.js";
import { evaluateFile, firstError } from "../../jobs/geo/script.js";
import type { Language } from "../language.js";
import { completionsAt } from "./completion.js";
import { fixesFor } from "./fixes.js";
import { GeoText } from "./geoText.js";
import { hoverAt } from "./hover.js";
import { definitionAt, prepareRename, referencesAt, rename } from "./navigation.js";
import { foldingRanges, symbols } from "./outline.js";

/** In a larger model, crossings are sought once the user stops typing. */
const MOST_CURVES_AT_ONCE = 200;

const LENSES = {
  Preview: "anisomesh.preview",
  "Mesh Geometry": "anisomesh.meshGeometry",
  "Adapt Mesh": "anisomesh.adapt",
};

/** Gmsh's scripts. Evaluating one is bounded and quick, so it is done here; meshing it is left to a worker. */
export const geoLanguage: Language = (document, host) => {
  const script = evaluateFile(host.path, document.getText(), {
    openText: (path) => host.openText(path),
    tracing: true,
  });
  const deferred = script.model.all(1).length > MOST_CURVES_AT_ONCE;
  if (!deferred) script.findings.push(...findCrossings(script));
  const text = new GeoText(document, script);
  return {
    problems: script.findings.map(problemOf),
    async slowProblems() {
      if (firstError(script)) return [];
      const texts = script.trees.map(({ root: { source } }) => ({ path: source.path, text: source.text }));
      return host.workers.run("meshingProblems", [texts, host.settings, deferred], { signal: host.signal });
    },
    hover: (position) => hoverAt(text, position),
    definition: (position) => definitionAt(text, position),
    references: (position, withDeclaration) => referencesAt(text, position, withDeclaration),
    prepareRename: (position) => prepareRename(text, position),
    rename: (position, newName) => rename(text, position, newName),
    completions: (position) => completionsAt(text, position),
    symbols: () => symbols(text),
    foldingRanges: () => foldingRanges(text),
    codeActions: (_range, diagnostics) => fixesFor(text, diagnostics),
    codeLenses: () =>
      Object.entries(LENSES).map(([title, command]) => ({
        range: Range.create(0, 0, 0, 0),
        command: { title, command, arguments: [document.uri] },
      })),
  };
};
