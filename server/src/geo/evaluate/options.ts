import type { Script } from "./script.js";

/** The options that we heed, with Gmsh's defaults. */
export const OPTION_DEFAULTS = {
  "Geometry.AutoCoherence": 1,
  "Geometry.CopyMeshingMethod": 0,
  "Geometry.ExtrudeReturnLateralEntities": 1,
  "Geometry.ExtrudeSplinePoints": 5,
  "Geometry.OldNewReg": 1,
  "Geometry.Tolerance": 1e-8,
  "Mesh.Binary": 0,
  "Mesh.ElementOrder": 1,
  "Mesh.MeshSizeExtendFromBoundary": 1,
  "Mesh.MeshSizeFactor": 1,
  "Mesh.MeshSizeFromCurvature": 0,
  "Mesh.MeshSizeFromPoints": 1,
  "Mesh.MeshSizeMax": 1e22,
  "Mesh.MeshSizeMin": 0,
  "Mesh.MinimumCirclePoints": 7,
  "Mesh.MinimumCurvePoints": 3,
  "Mesh.MinimumElementsPerTwoPi": 6,
  "Mesh.MshFileVersion": 4.1,
  "Mesh.RecombineAll": 0,
  "Mesh.SaveAll": 0,
  "Mesh.ScalingFactor": 1,
  "Mesh.SubdivisionAlgorithm": 0,
};

export type OptionName = keyof typeof OPTION_DEFAULTS;

export function optionOf({ options }: Pick<Script, "options">, name: OptionName): number {
  return Number(options.get(name)?.value ?? OPTION_DEFAULTS[name]);
}

export function todaysOptionName(name: string): string {
  return name.replace("CharacteristicLength", "MeshSize").replace(/(MinimumC\w+)Nodes$/, "$1Points");
}

/** The options of a field that list entities, by dimension. */
export const ENTITY_LISTS = ["PointsList", "CurvesList", "SurfacesList", "VolumesList"];

const inOrOut = { VIn: 1e22, VOut: 1e22 };
const centre = { XCenter: 0, YCenter: 0, ZCenter: 0 };
const entityLists = { PointsList: [], CurvesList: [], SurfacesList: [] };
const distance = { ...entityLists, Sampling: 20 };

/** The fields that the built-in mesher follows, with the options that it heeds and their defaults. */
export const FIELD_DEFAULTS: Readonly<Record<string, Record<string, number | string | number[]>>> = {
  MathEval: { F: "" },
  Distance: distance,
  Attractor: distance,
  Threshold: { InField: 0, DistMin: 1, DistMax: 10, SizeMin: 0.1, SizeMax: 1, Sigmoid: 0, StopAtDistMax: 0 },
  Box: { ...inOrOut, XMin: 0, XMax: 0, YMin: 0, YMax: 0, ZMin: 0, ZMax: 0, Thickness: 0 },
  Ball: { ...inOrOut, ...centre, Radius: 0, Thickness: 0 },
  Cylinder: { ...inOrOut, ...centre, XAxis: 0, YAxis: 0, ZAxis: 1, Radius: 0 },
  Min: { FieldsList: [] },
  Max: { FieldsList: [] },
  Restrict: { InField: 1, ...entityLists, VolumesList: [], IncludeBoundary: 0 },
  Constant: { ...inOrOut, ...entityLists, VolumesList: [], IncludeBoundary: 1 },
};

export const OTHER_FIELDS =
  `AttractorAnisoCurve AutomaticMeshSizeField BoundaryLayer Curvature Extend ExternalProcess Frustum
  Gradient IntersectAniso Laplacian LonLat MathEvalAniso MaxEigenHessian Mean MinAniso Octree Param PostView
  Structured`.split(/\s+/);

export const OLD_FIELD_OPTIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    IField: "InField",
    LcMin: "SizeMin",
    LcMax: "SizeMax",
    NodesList: "PointsList",
    VerticesList: "PointsList",
    EdgesList: "CurvesList",
    FacesList: "SurfacesList",
    RegionsList: "VolumesList",
    NNodesByEdge: "Sampling",
    NumPointsPerCurve: "Sampling",
  }),
);
