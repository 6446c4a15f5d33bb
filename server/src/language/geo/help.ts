/**
 * For each keyword: what it does, and how it is written. The second is a snippet, in which `$new` stands for the next
 * free tag of the dimension that follows it.
 */
export const STATEMENT_HELP: Readonly<Record<string, [help: string, snippet: string, dim?: number]>> = {
  Point: [
    "A point, with the mesh size there if a fourth number is given.",
    "Point($new) = {${2:x}, ${3:y}, ${4:z}, ${5:size}};",
    0,
  ],
  Line: ["A straight line between two points.", "Line($new) = {${2:start}, ${3:end}};", 1],
  Circle: [
    "An arc of less than half a turn. With OpenCASCADE, {x, y, z, r} makes a whole circle.",
    "Circle($new) = {${2:start}, ${3:centre}, ${4:end}};",
    1,
  ],
  Ellipse: [
    "An arc of an ellipse. With OpenCASCADE, {x, y, z, rx, ry} makes a whole one.",
    "Ellipse($new) = {${2:start}, ${3:centre}, ${4:onMajorAxis}, ${5:end}};",
    1,
  ],
  Spline: ["A smooth curve through the points. Repeat the first to close it.", "Spline($new) = {${2:points}};", 1],
  BSpline: [
    "A cubic B-spline, steered by the points and joining the first to the last.",
    "BSpline($new) = {${2:points}};",
    1,
  ],
  Bezier: ["A Bézier curve with these control points.", "Bezier($new) = {${2:points}};", 1],
  "Curve Loop": [
    "A closed chain of curves. A minus sign runs a curve backwards.",
    "Curve Loop($new) = {${2:curves}};",
    -1,
  ],
  "Plane Surface": [
    "A flat surface. The first loop is its outline, and the others are holes.",
    "Plane Surface($new) = {${2:loops}};",
    2,
  ],
  Surface: ["A surface that fills a loop of three or four curves.", "Surface($new) = {${2:loop}};", 2],
  "Surface Loop": ["A closed shell of surfaces.", "Surface Loop($new) = {${2:surfaces}};", -2],
  Volume: [
    "A volume. The first shell is its outside, and the others are cavities.",
    "Volume($new) = {${2:shells}};",
    3,
  ],
  Rectangle: [
    "A rectangle from a corner, with rounded corners if a radius follows. OpenCASCADE only.",
    "Rectangle($new) = {${2:x}, ${3:y}, ${4:z}, ${5:width}, ${6:height}};",
    2,
  ],
  Disk: [
    "A disc, or an ellipse if a second radius follows. OpenCASCADE only.",
    "Disk($new) = {${2:x}, ${3:y}, ${4:z}, ${5:radius}};",
    2,
  ],
  Box: [
    "A box from a corner and its extents. OpenCASCADE only.",
    "Box($new) = {${2:x}, ${3:y}, ${4:z}, ${5:dx}, ${6:dy}, ${7:dz}};",
    3,
  ],
  Sphere: ["A ball. OpenCASCADE only.", "Sphere($new) = {${2:x}, ${3:y}, ${4:z}, ${5:radius}};", 3],
  Cylinder: [
    "A cylinder from the centre of its base and its axis. OpenCASCADE only.",
    "Cylinder($new) = {${2:x}, ${3:y}, ${4:z}, ${5:dx}, ${6:dy}, ${7:dz}, ${8:radius}};",
    3,
  ],
  Torus: [
    "A torus about the z axis. OpenCASCADE only.",
    "Torus($new) = {${2:x}, ${3:y}, ${4:z}, ${5:radius}, ${6:tubeRadius}};",
    3,
  ],
  Physical: [
    "Names entities for the solver. Once there is a group, only the elements of groups are saved.",
    'Physical ${1|Curve,Surface,Volume,Point|}("${2:name}") = {${3:tags}};',
  ],
  SetFactory: [
    "Chooses the kernel for what follows. OpenCASCADE has solids and Booleans.",
    'SetFactory("${1|OpenCASCADE,Built-in|}");',
  ],
  Translate: [
    "Moves entities. Wrap them in Duplicata to move a copy.",
    "Translate {${1:dx}, ${2:dy}, ${3:dz}} { ${4:Surface}{${5:tags}}; }",
  ],
  Rotate: [
    "Turns entities about an axis through a point, in radians.",
    "Rotate {{${1:0, 0, 1}}, {${2:0, 0, 0}}, ${3:angle}} { ${4:Surface}{${5:tags}}; }",
  ],
  Symmetry: [
    "Mirrors entities in the plane ax + by + cz + d = 0.",
    "Symmetry {${1:a}, ${2:b}, ${3:c}, ${4:d}} { ${5:Surface}{${6:tags}}; }",
  ],
  Dilate: ["Scales entities about a point.", "Dilate {{${1:0, 0, 0}}, ${2:factor}} { ${3:Surface}{${4:tags}}; }"],
  Duplicata: ["Copies entities, and lists the copies.", "Duplicata { ${1:Surface}{${2:tags}}; }"],
  Extrude: [
    "Sweeps entities. For each it lists the far end, the body, and then the sides.",
    "${1:out}[] = Extrude {${2:dx}, ${3:dy}, ${4:dz}} { ${5:Surface}{${6:tags}}; };",
  ],
  Boundary: ["Lists what bounds these entities.", "Boundary { ${1:Surface}{${2:tags}}; }"],
  Delete: ["Removes entities that nothing else needs.", "Delete { ${1:Surface}{${2:tags}}; }"],
  Coherence: ["Merges entities that coincide.", "Coherence;"],
  BooleanDifference: [
    "Cuts the second shapes out of the first. OpenCASCADE only.",
    "BooleanDifference{ ${1:Surface}{${2:object}}; Delete; }{ ${1:Surface}{${3:tool}}; Delete; }",
  ],
  BooleanUnion: [
    "Joins shapes into one. OpenCASCADE only.",
    "BooleanUnion{ ${1:Surface}{${2:object}}; Delete; }{ ${1:Surface}{${3:tool}}; Delete; }",
  ],
  BooleanFragments: [
    "Cuts shapes where they meet, so that their meshes match. OpenCASCADE only.",
    "BooleanFragments{ ${1:Surface}{${2::}}; Delete; }{ }",
  ],
  MeshSize: ["Sets the mesh size at points.", "MeshSize{${1:points}} = ${2:size};"],
  "Transfinite Curve": [
    "Gives curves a fixed number of nodes, each edge a fixed multiple of the one before.",
    "Transfinite Curve{${1:curves}} = ${2:nodes} Using Progression ${3:1};",
  ],
  "Transfinite Surface": [
    "Meshes a surface as a structured grid. Opposite sides need as many nodes.",
    "Transfinite Surface{${1:surface}};",
  ],
  Recombine: [
    "Asks for quadrilaterals, which only Gmsh makes and which do not adapt.",
    "Recombine Surface{${1:surfaces}};",
  ],
  Periodic: [
    "Meshes curves or surfaces as copies of others.",
    "Periodic Curve{${1:copies}} = {${2:masters}} Translate {${3:dx}, ${4:dy}, ${5:dz}};",
  ],
  In: [
    "Makes the mesh of a surface or a volume pass through points or curves.",
    "${1|Point,Curve|}{${2:tags}} In Surface{${3:surface}};",
  ],
  Field: [
    "A field of mesh sizes. The one that Background Field names is followed.",
    "Field[${1:1}] = Distance;\nField[$1].CurvesList = {${2:curves}};\nField[${3:2}] = Threshold;\nField[$3].InField = $1;\nField[$3].SizeMin = ${4:near};\nField[$3].SizeMax = ${5:far};\nField[$3].DistMin = ${6:from};\nField[$3].DistMax = ${7:to};\nBackground Field = $3;",
  ],
  "Background Field": ["Follows this field's sizes, where they are the smallest.", "Background Field = ${1:field};"],
  For: [
    "Repeats, with both ends of the range included. A third number is the step.",
    "For ${1:i} In {${2:1}:${3:n}}\n\t$0\nEndFor",
  ],
  If: ["Runs its block if the condition is not 0. ElseIf and Else may follow.", "If (${1:condition})\n\t$0\nEndIf"],
  Macro: ["A block to run later with Call. It shares all variables with its caller.", "Macro ${1:Name}\n\t$0\nReturn"],
  Call: ["Runs a macro.", "Call ${1:Name};"],
  Include: ["Runs another script, found from this one's folder.", 'Include "${1:file.geo}";'],
  DefineConstant: [
    "Gives a variable a default, unless it has a value already.",
    'DefineConstant[ ${1:name} = {${2:value}, Name "${3:label}"} ];',
  ],
  Printf: ["Prints a message, with %g for each number.", 'Printf("${1:text}");'],
};

const never = "Opening, checking or previewing a script never carries this out.";

export const WORD_HELP: Readonly<Record<string, string>> = {
  newp: "The next free tag for a point.",
  newl: "The next free tag for a curve.",
  newll: "The next free tag for a curve loop.",
  news: "The next free tag for a surface.",
  newsl: "The next free tag for a surface loop.",
  newv: "The next free tag for a volume.",
  newreg: "The next tag that is free for anything but a point.",
  newf: "The next free tag for a field.",
  Atan2: "Atan2(y, x): the angle of the point (x, y), from -Pi to Pi.",
  Hypot: "Hypot(x, y): the length of (x, y).",
  LinSpace: "LinSpace(first, last, count): evenly spaced numbers.",
  Sprintf: "Sprintf(format, numbers): a string, with %g for each number.",
  StrCat: "Joins strings.",
  Exists: "1 if the variable is defined, else 0.",
  Layers: "Layers{n}, or Layers{{counts}, {heights}}: extrudes the mesh too.",
  Progression: "Each edge is this many times as long as the one before.",
  Bump: "The edges at both ends are this many times as long as those in the middle.",
  SystemCall: `Has Gmsh run a command. ${never}`,
  Save: `Has Gmsh write a file. ${never}`,

  MathEval: "A field from the formula F, in x, y, z and other fields as F1, F2.",
  Distance: "The distance to points, and to Sampling places on each curve.",
  Attractor: "The old name of the Distance field.",
  Threshold: "SizeMin where InField is below DistMin, SizeMax above DistMax, and a blend between.",
  Ball: "VIn inside a ball and VOut outside, blended over Thickness.",
  Restrict: "InField, on the listed entities alone.",

  "Mesh.MeshSizeMax": "No edge is longer than this.",
  "Mesh.MeshSizeMin": "No size is smaller than this.",
  "Mesh.MeshSizeFactor": "Multiplies every size.",
  "Mesh.MeshSizeFromPoints": "0 ignores the sizes of points.",
  "Mesh.MeshSizeFromCurvature": "The edges to a full turn of a curve; 0 for no such rule.",
  "Mesh.MeshSizeExtendFromBoundary": "0 keeps the boundary's sizes from spreading inwards.",
  "Mesh.MinimumCirclePoints": "The fewest nodes on a full circle.",
  "Mesh.MinimumCurvePoints": "The fewest nodes on a curve that is not straight.",
  "Mesh.ElementOrder": "The order of the elements.",
  "Mesh.MshFileVersion": "The version of the written file: 2.2 or 4.1.",
  "Mesh.Binary": "1 writes a binary file.",
  "Mesh.SaveAll": "1 saves the elements outside physical groups too.",
  "Mesh.ScalingFactor": "Multiplies the coordinates in the written file.",
  "Mesh.RecombineAll": "1 asks for quadrilaterals everywhere.",
  "Geometry.Tolerance": "Points nearer than this share of the model's size are one.",
  "Geometry.AutoCoherence": "0 keeps the duplicates that transforms make.",
  "Geometry.OldNewReg": "0 gives curves, loops, surfaces and volumes a counter each.",
};

/** A snippet as it reads once it is filled in with its own suggestions. */
export function usageOf(snippet: string): string {
  return snippet
    .replace(/\$\{\d\|([^,|]*)[^|]*\|\}/g, "$1")
    .replace(/\$\{(\d):([^}]*)\}/g, "$2")
    .replace(/\$(\d)/g, (_, stop) => new RegExp(`\\$\\{${stop}:([^}]*)`).exec(snippet)?.[1] ?? "...")
    .replace("$new", "tag");
}
