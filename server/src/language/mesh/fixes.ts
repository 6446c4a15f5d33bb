import { CodeActionKind, type CodeAction, type Diagnostic, type Range, type TextEdit } from "vscode-languageserver";
import type { MeshProblem } from "../../jobs/checking/problems.js";
import { isLagrangeSimplex } from "../../quality/nodalMetric.js";
import { InputError } from "../../support/errors.js";
import { plural } from "../../support/words.js";
import type { LanguageHost } from "../language.js";
import { movingEdits, reorientingEdits } from "./edits.js";
import type { MeshText } from "./meshText.js";

/** Enough to find a fix's elements again when its edit is asked for. */
type Fix = { kind: "reorient"; group: Group } | { kind: "untangle" };
type Group = number | "inverted" | "reversed";

/** The fixes for the problems on these rows. Their edits come from `resolveFix`. */
export function fixesFor(text: MeshText, { start, end }: Range, diagnostics: Diagnostic[]): CodeAction[] {
  const actions = new Map<string, CodeAction>();
  for (const problem of text.analysis.problems) {
    const row = (problem.line ?? 1) - 1;
    if (row < start.line || row > end.line) continue;
    const own = diagnostics.filter(({ code, range }) => code === problem.code && range.start.line === row);
    for (const action of actionsFor(text, problem))
      if (!actions.has(action.title))
        actions.set(action.title, { kind: CodeActionKind.QuickFix, diagnostics: own, ...action });
  }
  return [...actions.values()];
}

export async function resolveFix(
  text: MeshText,
  { data, ...action }: CodeAction,
  host: LanguageHost,
): Promise<CodeAction> {
  const fix = data as Fix;
  const edits =
    fix.kind === "untangle" ? await untanglingEdits(text, host) : reorientingEdits(text, elementsOf(text, fix.group));
  return { ...action, edit: { changes: { [text.document.uri]: edits } } };
}

function elementsOf({ analysis }: MeshText, group: Group): number[] {
  const { inverted, reversed } = analysis.misoriented;
  return group === "reversed" ? reversed : group === "inverted" ? inverted.flat() : inverted[group];
}

async function untanglingEdits(text: MeshText, { workers, signal }: LanguageHost): Promise<TextEdit[]> {
  const { points } = await workers.run("untangle", [{ ...text.mesh, fields: [] }], { signal });
  const edits = movingEdits(text, points);
  if (edits.length) return edits;
  throw new InputError(
    "Moving inner nodes cannot mend these elements: the boundary bends too much for their size. Adapt the mesh instead.",
  );
}

function actionsFor(text: MeshText, { code, element }: MeshProblem): CodeAction[] {
  const { inverted, reversed } = text.analysis.misoriented;
  if (code === "reversed-entity")
    return [reorienting(text, `Reorient these ${plural(reversed.length, "element")}`, "reversed")];
  const group = inverted.findIndex(([first]) => first === element);
  if (["inverted-element", "mixed-orientation", "flipped-facets"].includes(code) && group >= 0) {
    const { length } = inverted[group];
    const { index } = text;
    const what =
      length > 1 ? `these ${plural(length, "element")}` : `${index.typeOf(element!).shape} ${index.tagOf(element!)}`;
    const own = { ...reorienting(text, `Reorient ${what}`, group), isPreferred: true };
    const all = inverted.reduce((sum, { length }) => sum + length, 0);
    return all > length
      ? [own, reorienting(text, `Reorient all ${plural(all, "inverted element")}`, "inverted")]
      : [own];
  }
  if (
    code === "invalid-element" &&
    text.index.typeOf(element!).order > 1 &&
    isLagrangeSimplex(text.index.typeOf(element!))
  )
    return [{ title: "Untangle the curved elements", isPreferred: true, data: { kind: "untangle" } satisfies Fix }];
  if (code === "poor-quality" && text.index.typeOf(element!).simplex) {
    const title = "Improve the mesh: the same sizes, better shapes";
    return [{ title, command: { title, command: "anisomesh.improve", arguments: [text.document.uri] } }];
  }
  return [];
}

function reorienting({ mesh }: MeshText, title: string, group: Group): CodeAction {
  const ordered = mesh.fields.find(({ kind }) => kind === "element-node");
  if (ordered)
    return { title, disabled: { reason: `The values of "${ordered.name}" follow the order of each element's nodes` } };
  return { title, data: { kind: "reorient", group } satisfies Fix };
}
