import { Range, type CodeLens } from "vscode-languageserver";
import { figure, plural } from "../../support/words.js";
import type { MeshText } from "./meshText.js";

/** Above the first line: what the mesh is made of, and what to do with it. */
export function codeLenses({ document, mesh, index, analysis }: MeshText): CodeLens[] {
  if (!analysis.cells) return [];
  const cells = new Map<string, number>();
  for (const { type, tags } of mesh.blocks)
    if (type.dim === index.dim && tags.length) cells.set(type.shape, (cells.get(type.shape) ?? 0) + tags.length);
  const { quality, metric } = analysis;
  const facts = [
    plural(mesh.nodeTags.length, "node"),
    ...[...cells].map(([shape, count]) => plural(count, shape)),
    mesh.fields.length ? plural(mesh.fields.length, "field") : "",
    quality
      ? `SICN${metric ? " in the metric" : ""} ${figure(quality.worst, 2)} at worst, ${figure(quality.mean, 2)} on average`
      : "",
  ];
  const range = Range.create(0, 0, 0, 0);
  return [
    { range, command: { title: facts.filter(Boolean).join(" · "), command: "" } },
    { range, command: { title: "Adapt", command: "anisomesh.adapt", arguments: [document.uri] } },
    { range, command: { title: "Preview", command: "anisomesh.preview", arguments: [document.uri] } },
  ];
}
