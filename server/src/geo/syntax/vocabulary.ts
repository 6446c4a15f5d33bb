import { COMMANDS, DEFINITIONS, OPERATIONS, QUERIES, SHAPE_ITEMS } from "./forms.js";

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

export const ENTITY_WORDS = ["Point", "Curve", "Surface", "Volume"] as const;

export const CONTROL_WORDS = words("If ElseIf Else EndIf For EndFor Macro Return");

/** Functions that are written without brackets. */
export const CONSTANTS = words(`
  Pi newp newl newll news newsl newv newreg newf MPI_Rank MPI_Size GMSH_MAJOR_VERSION GMSH_MINOR_VERSION
  GMSH_PATCH_VERSION Cpu Memory TotalMemory TestLevel Today GmshExecutableName OnelabAction CodeName CurrentDirectory
  CurrentFileName`);

export const FUNCTIONS = words(`
  Exp Log Log10 Sqrt Sin Asin Cos Acos Tan Atan Atan2 Sinh Cosh Tanh Fabs Abs Floor Ceil Round Fmod Modulo Hypot Rand
  Min Max Step List LinSpace LogSpace ListFromFile Catenary Unique Find Exists FileExists GetForced GetForcedStr
  GetNumber GetString GetValue GetStringValue GetEnv DimNameSpace NameStruct NameToString TextAttributes Str StrCat
  StrChoice StrCmp StrFind StrLen StrPrefix StrRelative StrReplace StrSub Sprintf UpperCase LowerCase LowerCaseIn
  FixRelativePath DirName AbsolutePath`);

export const OPTION_CATEGORIES = words("General Geometry Mesh Solver PostProcessing View Print");

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...[DEFINITIONS, OPERATIONS, QUERIES, SHAPE_ITEMS, COMMANDS]
    .flatMap((forms) => Object.values(forms).flat())
    .flatMap((pattern) => pattern.match(/[A-Z]\w*/g) ?? []),
  ...CONTROL_WORDS,
  "StringToName",
]);

/** Words that have a meaning in their place, but that some Gmsh 4 also takes as the name of a variable. */
const FREE = words(`
  Loop Duplicata Boundary CombinedBoundary OrientedBoundary OrientedCombinedBoundary PointsOf Include Merge
  MergeWithBoundingBox Background BoundaryLayer Mesh View Geometry Embedded Save Print CreateDir System SystemCall
  NonBlockingSystemCall SetOrder PartitionMesh OptimizeMesh Remesh Sleep SetName SetCurrentWindow
  SplitCurrentWindowHorizontal SplitCurrentWindowVertical Min Max Step Normal Curvature Closest Mass Warning`);

export function isReserved(word: string): boolean {
  return (KEYWORDS.has(word) || FUNCTIONS.has(word) || CONSTANTS.has(word)) && !FREE.has(word);
}
