/**
 * The keyword constructs of Gmsh's language, as patterns. Capitalised words and signs stand for themselves, `<` and `>`
 * enclose what is optional, and each of these is a slot, which gives the node an argument:
 *
 * - `number`, `string`, `list`, `vector`: an expression. `braced`: a list in braces. `tags`: a list, `{:}` or `"*"`.
 * - `entity`: Point, Curve, Surface, Volume or GeoEntity{dim}, as its dimension. `A|B`: one of these words or signs.
 * - `word`: any word. `name`: a variable's name. `shapes`: a block of entities, as in Translate.
 * - `constants`, `attributes`: the insides of DefineConstant and Struct. `unread`: anything in balanced braces.
 */
export const DEFINITIONS = {
  point: "Point ( number ) = vector ;",
  curve: "Curve|Spline|BSpline|Bezier ( number ) = list ;",
  conic: "Circle|Ellipse ( number ) = list < Plane vector > ;",
  nurbs: "Nurbs ( number ) = list Knots list Order number ;",
  compoundSpline: "Compound Spline|BSpline ( number ) = list Using number ;",
  curveLoop: "Curve Loop ( number ) = list ;",
  planeSurface: "Plane Surface ( number ) = list ;",
  filling: [
    "Surface ( number ) = list < In Sphere braced > < Using Point|GeoEntity braced > ;",
    "Ruled Surface ( number ) = list < In Sphere braced > < Using Point|GeoEntity braced > ;",
  ],
  planarPrimitive: "Rectangle|Disk ( number ) = list ;",
  surfaceLoop: "Surface Loop ( number ) = list < Using Sewing > ;",
  volume: "Volume ( number ) = list ;",
  solid: "Box|Sphere|Cylinder|Cone|Torus|Wedge ( number ) = list ;",
  otherDefinition: [
    "Wire|PolarSphere|ThickSolid|ThruSections ( number ) = list ;",
    "BSpline|Bezier Surface ( number ) = list ;",
    "Ruled ThruSections ( number ) = list ;",
    "Parametric Surface ( number ) = string string string ;",
    "Compound entity ( number ) = list < word braced > ;",
    "Euclidean Coordinates ;",
    "Coordinates Surface number ;",
  ],
  physical: "Physical entity ( number < , number > ) =|+=|-= list ;",
} as const;

const BOOLEAN = "BooleanUnion|BooleanIntersection|BooleanDifference|BooleanSection|BooleanFragments";

/** These are statements, and also lists of what they make or move. */
export const OPERATIONS = {
  translate: "Translate vector shapes",
  rotate: "Rotate { vector , vector , number } shapes",
  symmetry: "Symmetry vector shapes",
  dilate: "Dilate { vector , number } shapes",
  duplicata: "Duplicata shapes",
  boundary: "Boundary|CombinedBoundary|OrientedBoundary|OrientedCombinedBoundary|PointsOf shapes",
  extrude: "Extrude vector shapes",
  boolean: `${BOOLEAN} shapes shapes`,
  otherOperation: [
    "Extrude shapes < Using Wire braced >",
    "Affine|Closest braced shapes",
    "Intersect Curve braced Surface braced",
    "Split Curve braced Point braced ;",
    "Split Curve ( number ) braced ;",
    "ThruSections list",
    "Ruled ThruSections list",
    "Fillet braced braced braced",
    "Chamfer braced braced braced braced",
    "ShapeFromFile ( string )",
  ],
} as const;

export const QUERIES = {
  inBox: "entity In BoundingBox list",
  entities: "entity tags",
  members: "Physical entity tags",
  boundingBox: "BoundingBox entity braced",
  defineValue: ["DefineNumber|DefineString [ number attributes ]", "DefineNumber|DefineString ( number attributes )"],
  struct: "Struct name < ( Append < number > ) > [ attributes ]",
  otherQuery: [
    "Parent entity list",
    "Mass|CenterOfMass|MatrixOfInertia|Color entity braced",
    "Parametric BoundingBox entity braced",
    "Parametric Point braced In Surface braced",
    "Normal|Curvature entity braced Parametric braced",
  ],
} as const;

/** What may stand in a block of shapes, beside definitions and operations. */
export const SHAPE_ITEMS = {
  pick: "entity tags ;",
  pickMembers: "Physical entity tags ;",
  layers: "Layers braced ;",
  recombineLayers: "Recombine < number > ;",
  /** These change which entities the block stands for, in ways that we do not follow. */
  otherPick: ["Parent entity braced ;", "Hole ( number ) = list Using number ;"],
  otherItem: [
    "ScaleLastLayer ;",
    "QuadTriAddVerts|QuadTriNoNewVerts < RecombLaterals > ;",
    "Using word [ number ] ;",
    "Delete < number > ;",
    "Recursive Delete < number > ;",
  ],
} as const;

export const COMMANDS = {
  setFactory: "SetFactory ( string ) ;",
  defineConstant: "DefineConstant [ constants ] ;",
  defineStruct: "Struct name < ( Append < number > ) > [ attributes ] ;",
  setParameter: ["SetNumber|SetString ( string , number ) ;", "SetNumber|SetString [ string , number ] ;"],
  include: "Include|Merge|MergeWithBoundingBox string ;",
  call: ["Call name ;", "Call string ;"],
  message: "Printf|Warning|Error ( string < , items > ) < >|>> string > ;",
  stop: "Exit|Abort < number > ;",

  newField: "Field [ number ] = word ;",
  fieldOption: "Field [ number ] . word = list ;",
  useField: "Background|BoundaryLayer Field = list ;",
  backgroundView: "Background Mesh View [ number ] ;",

  meshSize: ["MeshSize tags = number ;", "Characteristic Length tags = number ;"],
  transfiniteCurve: "Transfinite Curve tags = number < Using word number > ;",
  transfiniteSurface: "Transfinite Surface tags < = list > < word > ;",
  recombine: "Recombine entity tags < = number > ;",
  sizeFromBoundary: "MeshSizeFromBoundary Surface braced = number ;",
  reverseMesh: "ReverseMesh entity tags ;",
  embed: "entity braced In entity braced ;",
  periodicCurve: "Periodic Curve braced = braced < Affine list > < Translate vector > < Rotate braced > ;",
  otherConstraint: [
    "Periodic Surface braced = braced < Affine list > < Translate vector > < Rotate braced > ;",
    "Periodic Surface number braced = number braced ;",
    "Compound entity list < MeshAlgorithm number > ;",
    "Degenerated Curve list ;",
  ],

  coherence: "Coherence < Geometry > ;",
  deleteShapes: "Delete shapes",
  deleteRecursively: "Recursive Delete shapes",
  deleteField: "Delete Field [ number ] ;",
  deleteName: "Delete name ;",
  setMaxTag: "SetMaxTag entity ( number ) ;",
  otherChange: [
    `${BOOLEAN} ( number ) = shapes shapes ;`,
    "Coherence Point braced ;",
    "Delete Embedded shapes",
    "SetTag entity ( number , number ) ;",
    "NewModel|HealShapes ;",
    "CreateTopology|ClassifySurfaces < braced > ;",
    "CreateGeometry ;",
    "CreateGeometry shapes",
  ],

  output: ["Save View [ number ] string ;", "Save|Print|CreateDir string ;"],
  program: ["System|SystemCall|NonBlockingSystemCall string ;", "OnelabRun ( items ) ;", "OnelabRun string ;"],
  mesh: "Mesh number ;",
  setOrder: "SetOrder number ;",
  meshCommand: [
    "RefineMesh|RecombineMesh ;",
    "PartitionMesh|OptimizeMesh|Remesh number ;",
    "AdaptMesh braced braced braced braced ;",
    "TransformMesh braced ;",
    "TransformMesh braced shapes ;",
    "Plugin ( word ) . word ;",
    "Homology|Cohomology|Betti < ( list ) > < braced > ;",
  ],
  /** These change nothing that we draw or mesh. */
  ignored: [
    "Sleep|SetName|SetCurrentWindow|SplitCurrentWindowHorizontal|SplitCurrentWindowVertical number ;",
    "Draw|SyncModel|SetChanged|UnsplitWindow|RenumberMeshNodes|RenumberMeshElements|CreateMeshEdges|CreateMeshFaces ;",
    "Transfinite Volume tags < = list > ;",
    "TransfQuadTri tags ;",
    "Smoother|MeshAlgorithm Surface tags = number ;",
    "RelocateMesh|ReorientMesh entity tags ;",
    "Coherence Mesh ;",
    "BoundingBox < braced > ;",
    "Show|Hide unread",
    "Show|Hide string ;",
    "Recursive Show|Hide unread",
    "Color unread unread",
    "Color colour unread",
    "Recursive Color unread unread",
    "Recursive Color colour unread",
    "SetPartition number shapes",
    "View string unread ;",
    "Alias|AliasWithOptions|CopyOptions word [ items ] ;",
    "Combine word ;",
    "Delete word [ number ] ;",
    "Delete word word ;",
    "Delete Struct ;",
    "Field [ number ] . word ;",
    "Plugin ( word ) . word = list ;",
    "UndefineConstant [ items ] ;",
    "Levelset word ( number ) = list ;",
    "Levelset word braced ;",
    "Slide ( items ) ;",
  ],
} as const;

export type FormName = keyof (typeof DEFINITIONS &
  typeof OPERATIONS &
  typeof QUERIES &
  typeof SHAPE_ITEMS &
  typeof COMMANDS);
