// The library. Its functions do what the commands of the same names do.
export { adapt, type AdaptRequest } from "./jobs/adapt.js";
export { check, type CheckReport } from "./jobs/check.js";
export { convert, type ConvertReport } from "./jobs/convert.js";
export { info, type MeshInfo } from "./jobs/info.js";
export { meshGeometry, type MeshReport, type MeshRequest } from "./jobs/mesh.js";
export { exportMetric, type MetricReport } from "./jobs/metric.js";
export { collectParMmg, prepareParMmg, type PreparedReport } from "./jobs/parmmg/batch.js";
export { render, type RenderReport } from "./jobs/render.js";

export { loadMesh, outputFormat } from "./jobs/files.js";
export { adaptInMemory, saveGivenMesh as saveMesh, type InMemoryOptions } from "./jobs/inMemory.js";
export { elementType, type ElementType } from "./mesh/elementTypes.js";
export { InputError, ProgramError, type Place } from "./support/errors.js";

export type { ElementField, Field, NodeField } from "./field/field.js";
export type { FileFormat, ParsedMesh, Problem } from "./formats/parsed.js";
export type { AdaptOptions } from "./jobs/options/index.js";
export type { ConvertOptions, RenderOptions } from "./jobs/options/output.js";
export type { CheckOptions } from "./jobs/options/quality.js";
export type { AdaptReport, MeshFigures, PassFigures } from "./jobs/report.js";
export type { ElementBlock, Entity, GroupName, Mesh, PeriodicLink } from "./mesh/mesh.js";
export type { Progress } from "./support/progress.js";
