// The lint rule that holds the architecture: imports go down or sideways, and never in a circle.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";

const LAYERS = [
  ["numeric", "support"],
  ["mesh", "field"],
  ["metric", "quality"],
  ["estimate", "remesh", "curve"],
  ["formats", "geo"],
  ["external"],
  ["jobs"],
  ["language"],
  ["lsp", "cli", "protocol"],
];
const LAST_PURE_LAYER = 4;
const HOST_MODULE = /^(node:(fs|path|os|child_process|process|readline|worker_threads)|vscode|commander)/;
const VALUE_IMPORT = /^(?:import|export)\s+(?!type\b)[^;]*?from\s+"(\.[^"]+)"/gm;
const root = resolve(import.meta.dirname, "..");

function placeOf(file) {
  const [top, , folder] = relative(root, file).split(sep);
  return { top, folder, layer: top === "server" ? LAYERS.findIndex((names) => names.includes(folder)) : -1 };
}

const sourceOf = (importer, specifier) => resolve(dirname(importer), specifier.replace(/\.js$/, ".ts"));
const importCache = new Map();

function importsOf(file) {
  if (!importCache.has(file)) {
    const text = existsSync(file) ? readFileSync(file, "utf8") : "";
    importCache.set(
      file,
      [...text.matchAll(VALUE_IMPORT)].map((match) => sourceOf(file, match[1])),
    );
  }
  return importCache.get(file);
}

function reaches(start, goal) {
  const seen = new Set([start]);
  for (const file of seen) importsOf(file).forEach((next) => seen.add(next));
  return seen.has(goal);
}

function complaint(file, specifier, typeOnly) {
  const here = placeOf(file);
  if (!specifier.startsWith(".")) {
    const pure = here.layer >= 0 && here.layer <= LAST_PURE_LAYER;
    return pure && HOST_MODULE.test(specifier) ? `${here.folder} must not know of ${specifier}` : undefined;
  }
  const target = sourceOf(file, specifier);
  const there = placeOf(target);
  if (here.top === "client" && there.top === "server" && there.folder !== "protocol")
    return "of the server, the client imports only protocol";
  if (here.top === "server" && there.top === "client") return "the server does not import the client";
  if (here.layer >= 0 && there.layer > here.layer) return `${here.folder} lies below ${there.folder}`;
  return !typeOnly && reaches(target, file) ? "this import closes a cycle" : undefined;
}

export const layers = {
  create(context) {
    const check = (node) => {
      if (!node.source) return;
      const message = complaint(context.filename, node.source.value, (node.importKind ?? node.exportKind) === "type");
      if (message) context.report({ node, message });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
