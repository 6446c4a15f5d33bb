import { statSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { evaluate } from "../../geo/evaluate/evaluate.js";
import type { Reader, Script } from "../../geo/evaluate/script.js";
import { findCrossings } from "../../geo/mesher/crossings.js";
import { Refusal } from "../../geo/mesher/refusal.js";
import { Source, type Finding } from "../../geo/syntax/source.js";
import { loadText } from "../files.js";
import type { MesherSettings } from "../options/geometry.js";

export interface ScriptOptions {
  /** The editor's text of an included file, if it is open. */
  openText?(path: string): string | undefined;
  /** Keep the entities of each expression. */
  tracing?: boolean;
}

/** Evaluates a .geo file, or the editor's `text` of it. This runs no program and writes nothing. */
export function evaluateFile(path: string, text = loadText(path), { openText, tracing }: ScriptOptions = {}): Script {
  const root = new Source(path, text.replace(/^\ufeff/, " "));
  const sources = new Map<string, Source | undefined>([[resolve(path), root]]);
  const read: Reader = (name, from) => {
    const included = isAbsolute(name) ? name : join(dirname(from.path), name);
    const key = resolve(included);
    if (!sources.has(key)) {
      const contents = openText?.(key) ?? plainFileText(key);
      sources.set(key, contents === undefined ? undefined : new Source(included, contents));
    }
    return sources.get(key);
  };
  return evaluate(root, read, tracing);
}

/** The same, and also finds the curves that cross. */
export function readScript(path: string, text?: string, options?: ScriptOptions): Script {
  const script = evaluateFile(path, text, options);
  script.findings.push(...findCrossings(script));
  return script;
}

export function includedFiles({ inclusions }: Script): string[] {
  return [...inclusions.keys()].map(({ path }) => path);
}

/** A pipe or a device might never end. */
function plainFileText(path: string): string | undefined {
  try {
    return statSync(path).isFile() ? loadText(path) : undefined;
  } catch {
    return undefined;
  }
}

export function firstError({ findings }: Script): Finding | undefined {
  const errors = findings.filter(({ severity }) => severity === "error");
  // What is misspelt explains what is then missing.
  return errors.find(({ code }) => ["syntax", "curly-quote", "missing-semicolon"].includes(code)) ?? errors[0];
}

/** Where the user asks for Gmsh by name, it is the judge: a newer one may know more than we do. A script must still end. */
export function requireSound(script: Script, { mesher }: MesherSettings): Script {
  const error = firstError(script);
  const endless = script.findings.find(
    ({ code, severity }) => severity === "error" && (code === "limit" || code === "include"),
  );
  if (error && (endless || mesher !== "gmsh")) throw new Refusal(endless ?? error);
  if (error) script.unknown ??= { what: "this statement", span: error.span };
  return script;
}
