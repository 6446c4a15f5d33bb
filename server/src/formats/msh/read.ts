import { meshDimension, type Mesh } from "../../mesh/mesh.js";
import { linksToScale } from "../../mesh/periodic/scaling.js";
import { quoted } from "../bytes/scanner.js";
import type { Contents, MshFormat, Section } from "../parsed.js";
import type { Reading } from "../reading.js";
import { indexTags, tagsRise } from "../tagIndex.js";
import { FieldAssembly } from "../views.js";
import { DOLLAR, MshFile } from "./file.js";
import { readElementBlocks, readEntities, readNodeBlocks } from "./readBlocks.js";
import { readScheme, readView } from "./readData.js";
import { readLegacyElements, readLegacyNodes } from "./readLegacy.js";
import { readPeriodic } from "./readPeriodic.js";
import { dropRestatedElements, mergeRepeatedElements } from "./repeats.js";

type SectionReader = (file: MshFile, section: Section) => void;

const SECTIONS = new Map<string, SectionReader>([
  ["MeshFormat", readFormat],
  ["PhysicalNames", readGroupNames],
  ["Entities", (file) => readEntities(file, false)],
  ["PartitionedEntities", (file) => readEntities(file, true)],
  ["Nodes", readNodes],
  ["ParametricNodes", readNodes],
  ["NOD", readNodes],
  ["NOE", readNodes],
  ["Elements", readElements],
  ["ELM", readElements],
  ["Periodic", readPeriodic],
  ["NodeData", (file, section) => readView(file, "node", section)],
  ["ElementData", (file, section) => readView(file, "element", section)],
  ["ElementNodeData", (file, section) => readView(file, "element-node", section)],
  ["InterpolationScheme", readScheme],
]);

/** The fields of a file that has no nodes are laid on `base`. */
export function readMsh(reading: Reading, base?: Mesh): Contents {
  const file = new MshFile(reading);
  const { input } = file;
  while (input.skipTo(DOLLAR)) {
    const name = input.word().slice(1);
    if (!readSection(file, name) && (name === "MeshFormat" || file.format.binary)) break;
  }
  return finish(file, base);
}

function readSection(file: MshFile, name: string): boolean {
  const { input, reading } = file;
  const end = /^(NOD|NOE|ELM)$/.test(name) ? `$END${name}` : `$End${name}`;
  const read = SECTIONS.get(name);
  if (!read && (!/^\w+$/.test(name) || /^end/i.test(name))) return true;
  const whole = reading.section(`$${name}`, (section) => {
    const start = input.mark;
    if (read) read(file, section);
    else if (!input.skipToText(end)) input.fail("missing-end", `$${name} has no ${end}`, input.placeOf(start));
    input.binary = false;
    if (input.peek() < 0) input.failAtEnd();
    const found = input.peekWord();
    if (found.toLowerCase() === end.toLowerCase()) input.word();
    else if (found.startsWith("$")) input.fail("missing-end", `${quoted(found)} stands where ${end} should`);
    else
      input.fail("count-mismatch", `$${name} has more than it announces: ${quoted(found)} stands where ${end} should`);
  });
  input.binary = false;
  return whole;
}

function readFormat(file: MshFile): void {
  const { input } = file;
  const number = input.real();
  const versions: Record<number, MshFormat["version"]> = { 2: "2.0", 2.1: "2.1", 2.2: "2.2", 4: "4.0", 4.1: "4.1" };
  const version = versions[number];
  if (!version) input.fail("unknown-version", `MSH ${number} cannot be read; have Gmsh save it as 2.2 or 4.1`);
  const binary = input.int() !== 0;
  const dataSize = input.int();
  file.format = { kind: "msh", version, binary };
  if (!binary) return;
  if (dataSize !== 8 && (dataSize !== 4 || version !== "4.1"))
    input.fail("bad-header", `binary MSH ${version} cannot have a data size of ${dataSize}`);
  file.startData();
  input.countsLines = false;
  input.sizeBytes = dataSize;
  input.littleEndian = true;
  const one = input.int();
  if (one !== 1 && one !== 1 << 24)
    input.fail("bad-header", "the file says that it is binary, but has no binary 1 to show its byte order");
  input.littleEndian = one === 1;
}

function readGroupNames(file: MshFile): void {
  const { input } = file;
  const header = file.reading.startRecord();
  const announced = input.int();
  let found = 0;
  for (; file.hasRecord(found, announced); found++) {
    // MSH 2.0 gives no dimension.
    const first = input.int();
    const hasDimension = first >= 0 && first <= 3 && /^[+-]?\d+$/.test(input.peekWord());
    const [dim, tag] = hasDimension ? [first, input.int()] : [-1, first];
    file.groupNames.push({ dim, tag: Math.abs(tag), name: input.atLineEnd() ? "" : file.name() });
  }
  file.checkCount(found, announced, "names", header);
}

function readNodes(file: MshFile, { name }: Section): void {
  const { nodes } = file;
  const wasComplete = nodes.complete;
  if (name.startsWith("$NO")) file.format = { kind: "msh", version: "1", binary: false };
  nodes.complete = false;
  if (file.hasEntities) readNodeBlocks(file);
  else readLegacyNodes(file, name === "$ParametricNodes");
  nodes.complete = wasComplete;
}

function readElements(file: MshFile): void {
  file.elementSections++;
  if (file.hasEntities) readElementBlocks(file);
  else readLegacyElements(file);
}

function finish(file: MshFile, base?: Mesh): Contents {
  const { reading, format, views } = file;
  let aliases: number[] = [];
  if (file.elementSections > 1) dropRestatedElements(file.elements, file.ghostTags);
  if (!file.hasEntities) reading.attempt(() => (aliases = mergeRepeatedElements(file.elements)));
  const { points, nodeTags, lines } = file.nodes.finish();
  const { blocks, entities, lines: elementLines } = file.elements.finish(!file.hasEntities);
  const periodic = linksToScale(file.periodic, points);
  const mesh: Mesh = { points, nodeTags, blocks, entities, groupNames: [], periodic, fields: [] };
  mesh.groupNames = settledNames(file, mesh);

  const tags = blocks.map((block) => block.tags);
  let repeats = 0;
  if (!tagsRise(tags)) {
    indexTags(tags, (block, at) => {
      const place = format.binary ? {} : { line: elementLines[block][at] };
      if (repeats++ < 10)
        reading.report("warning", "duplicate-tag", `two elements have the tag ${tags[block][at]}`, place);
    });
  }

  const owner = nodeTags.length ? mesh : base;
  if (owner) {
    const assembly = new FieldAssembly(owner, reading, aliases);
    reading.attempt(() => views.forEach((view) => assembly.add(view, file.schemes.get(view.scheme ?? ""))));
    mesh.fields = assembly.finish();
  }
  return { mesh, format, nodeLines: lines, elementLines, fieldsOnly: !nodeTags.length && views.length > 0 };
}

/** The last name of each group counts. One with no dimension goes to the highest group of its tag. */
function settledNames({ groupNames }: MshFile, mesh: Mesh): Mesh["groupNames"] {
  const dims = new Map<number, number>();
  for (const { dim, groups } of mesh.entities)
    for (const tag of groups) dims.set(tag, Math.max(dim, dims.get(tag) ?? 0));
  const top = Math.max(0, meshDimension(mesh));
  const named = groupNames.map((group) => (group.dim < 0 ? { ...group, dim: dims.get(group.tag) ?? top } : group));
  return [...new Map(named.map((group) => [`${group.dim} ${group.tag}`, group])).values()];
}
