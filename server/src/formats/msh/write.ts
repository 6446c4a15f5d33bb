import type { Mesh, PeriodicLink } from "../../mesh/mesh.js";
import type { Printer } from "../bytes/printer.js";
import type { MshFormat } from "../parsed.js";
import { quotedName, writeSection } from "./layout.js";
import { writeBlockMesh } from "./writeBlocks.js";
import { writeFields } from "./writeData.js";
import { writeLegacyMesh } from "./writeLegacy.js";

/** Versions 1 and 2 are written as 2.2, and version 4 as 4.1. */
export function writeMsh(out: Printer, mesh: Mesh, { version, binary }: MshFormat, renumber: boolean): void {
  const modern = version.startsWith("4");
  writeSection(
    out,
    "MeshFormat",
    binary,
    `${modern ? "4.1" : "2.2"} ${Number(binary)} 8\n`,
    () => binary && out.int(1),
  );
  if (mesh.groupNames.length) {
    writeSection(out, "PhysicalNames", false, `${mesh.groupNames.length}\n`, () => {
      for (const { dim, tag, name } of mesh.groupNames) out.text(`${dim} ${tag} ${quotedName(name)}\n`);
    });
  }
  const layout = modern ? writeBlockMesh(out, mesh, binary, renumber) : writeLegacyMesh(out, mesh, binary);
  if (mesh.periodic.length) {
    writeSection(out, "Periodic", modern && binary, "", () => writeLinks(out, mesh.periodic, layout.nodeTags, modern));
  }
  writeFields(out, mesh.fields, layout, binary);
}

function writeLinks(out: Printer, links: PeriodicLink[], nodeTags: Float64Array, modern: boolean): void {
  out.size(links.length);
  out.endRecord();
  for (const { dim, tag, masterTag, affine = [], pairs } of links) {
    for (const number of [dim, tag, masterTag]) out.int(number);
    out.endRecord();
    if (modern) out.size(affine.length);
    else if (affine.length) out.text("Affine ");
    out.reals(affine);
    out.endRecord();
    out.size(pairs.length / 2);
    out.endRecord();
    pairs.forEach((node, at) => {
      out.size(nodeTags[node]);
      if (at % 2) out.endRecord();
    });
  }
}
