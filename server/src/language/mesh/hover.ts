import { MarkupKind, type Hover, type Position } from "vscode-languageserver";
import type { Field } from "../../field/field.js";
import { SHAPES } from "../../mesh/elementTypes.js";
import type { ElementBlock } from "../../mesh/mesh.js";
import { Eigensystem, isPositiveDefinite, TENSOR } from "../../numeric/tensor.js";
import { between, norm, vector } from "../../numeric/vector.js";
import { describeInMetric } from "../../quality/describe.js";
import type { Gauge } from "../../quality/gauge.js";
import { SHAPE_MEASURES } from "../../quality/judge.js";
import { elementMeasure } from "../../quality/measure.js";
import { scaledJacobian } from "../../quality/scaledJacobian.js";
import { entityLabel, groupLabel, MEASURE_NAMES } from "../../quality/wording.js";
import { capitalised, figure, plural } from "../../support/words.js";
import { plain } from "../text.js";
import type { MeshText } from "./meshText.js";

const MOST_FIELDS = 12;
const MOST_VALUES = 10;

export function hoverAt(text: MeshText, position: Position): Hover | undefined {
  const subject = text.subjectAt(position);
  if (!subject) return undefined;
  // On a row of values, the step of that row is shown; elsewhere the last.
  const section = text.sectionAt(position.line);
  const stepOf = (field: number): number => (section?.field === field ? (section.step ?? -1) : -1);
  const paragraphs =
    subject.node === undefined ? aboutElement(text, subject.element, stepOf) : aboutNode(text, subject.node, stepOf);
  return {
    contents: { kind: MarkupKind.Markdown, value: paragraphs.filter(Boolean).join("\n\n") },
    range: subject.range,
  };
}

type StepOf = (field: number) => number;

function aboutNode(text: MeshText, node: number, stepOf: StepOf): string[] {
  const { mesh, index, analysis } = text;
  const elements = [...new Set(index.elementsAt(node))];
  const cells = elements.filter((element) => index.typeOf(element).dim === index.dim).length;
  const groups = new Set(elements.flatMap((element) => groupsOf(text, element)));
  const { metric } = analysis;
  return [
    `**Node ${mesh.nodeTags[node]}** at (${mesh.points.subarray(3 * node, 3 * node + 3).join(", ")})`,
    `In ${plural(cells || elements.length, "element")}${groups.size ? ` · ${[...groups].join(", ")}` : ""}`,
    metric && isPositiveDefinite(metric.tensors, TENSOR * node) ? sizesAt(text, metric.tensors, node) : "",
    fieldTable(mesh.fields, stepOf, (field, step) =>
      field.kind === "node" ? slice(field.steps.at(step)?.values, node, mesh.nodeTags.length) : undefined,
    ),
  ];
}

function sizesAt({ index }: MeshText, tensors: Float64Array, node: number): string {
  const at = TENSOR * node;
  const inPlane = index.dim < 3 && !tensors[at + 3] && !tensors[at + 4];
  const values = new Eigensystem().decompose(tensors, at).values.subarray(0, inPlane ? 2 : 3);
  return `The metric asks for sizes ${Array.from(values.sort(), (value) => figure(value ** -0.5, 3)).join(" × ")}`;
}

function aboutElement(text: MeshText, element: number, stepOf: StepOf): string[] {
  const { mesh, index } = text;
  const block = index.blockOf(element);
  const { type } = block;
  const place = index.placeInBlock(element);
  const kind = `${plural(type.width, "node")}${type.order > 1 ? `, order ${type.order}` : ""}`;
  const owners = [text.isMedit ? "" : entityLabel(index.entityOf(element)), ...groupsOf(text, element)].filter(Boolean);
  return [
    [`**${capitalised(type.shape)} ${index.tagOf(element)}**`, kind, ...owners].join(" · "),
    type.dim > 0 ? sizeOf(text, block, place * type.width) : "",
    type.dim > 1 ? qualityTable(text, block, place * type.width) : "",
    fitOf(text, block, place * type.width),
    fieldTable(mesh.fields, stepOf, (field, step) =>
      field.kind === "node"
        ? undefined
        : slice(field.steps.at(step)?.values[index.blockNumber(element)], place, block.tags.length),
    ),
  ];
}

function groupsOf({ mesh, index, isMedit }: MeshText, element: number): string[] {
  const { dim, groups } = index.entityOf(element);
  return groups.map((group) => `${isMedit ? "reference" : "group"} ${plain(groupLabel(mesh, dim, group))}`);
}

function sizeOf({ mesh: { points } }: MeshText, { type, nodes }: ElementBlock, at: number): string {
  const measure = `${capitalised(MEASURE_NAMES[type.dim])} ${figure(elementMeasure(points, type, nodes, at), 6)}`;
  if (type.dim === 1) return measure;
  const edges = SHAPES[type.shape].edges.map(([a, b]) => norm(between(points, nodes[at + a], nodes[at + b], vector())));
  return `${measure} · edges ${figure(Math.min(...edges), 4)} to ${figure(Math.max(...edges), 4)}`;
}

/** A row for the element as it stands, and one for the space in which it is judged, if that is another. */
function qualityTable({ judge, mesh, settings }: MeshText, block: ElementBlock, at: number): string {
  const { type, nodes } = block;
  const own = qualitiesOf(judge.plain(block, at));
  if (!type.simplex || type.order > 1) own["Scaled Jacobian"] = figure(scaledJacobian(mesh.points, type, nodes, at), 4);
  const mayBeExcused = settings.stretching === "allow" && judge.take(block, at).sicn() < settings.minSicn;
  const judged = qualitiesOf(mayBeExcused ? judge.takeLeniently(block, at) : judge.take(block, at));
  const [labels, values] = [Object.keys(own), Object.values(own)];
  if (judge.setting === "plain") return table([labels, values]);
  return table([
    ["", ...labels],
    ["As it stands", ...values],
    [
      judge.setting === "metric" ? "In the metric" : "Among its neighbours",
      ...labels.map((label) => judged[label] ?? ""),
    ],
  ]);
}

function qualitiesOf(gauge: Gauge): Record<string, string> {
  const { sicn, icn, sige, gamma, minAngle, maxAngle, anisotropy } = SHAPE_MEASURES;
  return {
    SICN: figure(sicn(gauge)),
    ...(gauge.type.dim === 3 && { ICN: figure(icn(gauge)) }),
    SIGE: figure(sige(gauge)),
    ...(!Number.isNaN(gamma(gauge)) && { Gamma: figure(gamma(gauge)) }),
    Angles: `${figure(minAngle(gauge), 4)}° to ${figure(maxAngle(gauge), 4)}°`,
    Anisotropy: figure(anisotropy(gauge), 3),
  };
}

function fitOf({ judge: { metric }, mesh, analysis }: MeshText, block: ElementBlock, at: number): string {
  const fit = metric?.covers(block.nodes, at, block.type.corners) && describeInMetric(mesh.points, block, at, metric);
  return fit ? `In the metric ${plain(`"${analysis.metric?.name}"`)}: ${fit}` : "";
}

/** The part that one of `count` nodes or elements has of these values. */
function slice(values: Float64Array | undefined, item: number, count: number): Float64Array | undefined {
  return values?.subarray((item * values.length) / count, ((item + 1) * values.length) / count);
}

function fieldTable(
  fields: Field[],
  stepOf: StepOf,
  valuesOf: (field: Field, step: number) => Float64Array | undefined,
): string {
  const rows = fields.flatMap((field, number) => {
    const values = valuesOf(field, stepOf(number));
    if (!values || values.every(Number.isNaN)) return [];
    const time = field.steps.length > 1 ? ` at time ${figure(field.steps.at(stepOf(number))!.time, 6)}` : "";
    const shown = Array.from(values.subarray(0, MOST_VALUES), (value) => figure(value, values.length > 3 ? 4 : 8));
    return [[plain(field.name) + time, shown.join(", ") + (values.length > MOST_VALUES ? ", …" : "")]];
  });
  if (rows.length > MOST_FIELDS) rows.splice(MOST_FIELDS, Infinity, [`and ${rows.length - MOST_FIELDS} more`, ""]);
  return rows.length ? table([["Field", "Value"], ...rows]) : "";
}

/** A hover's tables have no padding, so the cells bring their own. */
function table([head, ...rows]: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.join("&emsp; | ")} |`;
  return [line(head), `${"|:--".repeat(head.length)}|`, ...rows.map(line)].join("\n");
}
