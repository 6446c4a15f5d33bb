import { Range, type CodeLens } from "vscode-languageserver";
import type { MeshAnalysis } from "../../jobs/check.js";
import { count, figure, plural } from "../../support/words.js";
import type { MeshText } from "./meshText.js";

/** Above the first line: what to do with the mesh, and last, as a narrow editor cuts it off, what it is made of. */
export function codeLenses({ document, mesh, index, analysis }: MeshText): CodeLens[] {
  if (!analysis.cells) return [];
  const cells = new Map<string, number>();
  for (const { type, tags } of mesh.blocks)
    if (type.dim === index.dim && tags.length) cells.set(type.shape, (cells.get(type.shape) ?? 0) + tags.length);
  const facts = [
    plural(mesh.nodeTags.length, "node"),
    ...[...cells].map(([shape, own]) => plural(own, shape)),
    mesh.fields.length ? plural(mesh.fields.length, "field") : "",
    qualityInBrief(analysis),
  ];
  const range = Range.create(0, 0, 0, 0);
  return [
    { range, command: { title: "Adapt", command: "anisomesh.adapt", arguments: [document.uri] } },
    { range, command: { title: "Preview", command: "anisomesh.preview", arguments: [document.uri] } },
    { range, command: { title: facts.filter(Boolean).join(" · "), command: "" } },
  ];
}

/** The plain SICN of a mesh that is stretched on purpose would only alarm. */
function qualityInBrief({ quality, metric }: MeshAnalysis): string {
  if (!quality) return "";
  if (quality.stretched) return `${count(quality.stretched)} stretched as their neighbours are`;
  return `SICN${metric ? " in the metric" : ""} ${figure(quality.worst, 2)} at worst, ${figure(quality.mean, 2)} on average`;
}
