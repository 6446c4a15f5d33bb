import { plural } from "../../support/words.js";
import { CURVE_LOOP, SURFACE_LOOP } from "../model/entities.js";
import type { Node } from "../syntax/tree.js";
import { UNKNOWN, type Handler, type Machine } from "./machine.js";
import type { Value } from "./script.js";
import { folderOf, formatNumbers } from "./strings.js";
import { asList, exists, keyOf, stored } from "./variables.js";

/** Each takes as many numbers as it has parameters. */
const NUMERIC: Record<string, (...numbers: number[]) => number> = {
  Pi: () => Math.PI,
  MPI_Rank: () => 0,
  MPI_Size: () => 1,
  GMSH_MAJOR_VERSION: () => 4,
  Exp: Math.exp,
  Log: Math.log,
  Log10: Math.log10,
  Sqrt: Math.sqrt,
  Sin: Math.sin,
  Asin: Math.asin,
  Cos: Math.cos,
  Acos: Math.acos,
  Tan: Math.tan,
  Atan: Math.atan,
  Atan2: Math.atan2,
  Sinh: Math.sinh,
  Cosh: Math.cosh,
  Tanh: Math.tanh,
  Fabs: Math.abs,
  Floor: Math.floor,
  Ceil: Math.ceil,
  Round: (x) => Math.floor(x + 0.5),
  Fmod: (x, y) => x % y,
  Modulo: (x, y) => x % y,
  Hypot: Math.hypot,
  Min: Math.min,
  Max: Math.max,
  Step: (x) => (x < 0 ? 0 : 1),
};

const TEXTUAL: Record<string, (...strings: string[]) => Value> = {
  CodeName: () => "Gmsh",
  OnelabAction: () => "",
  StrLen: (text) => text.length,
  StrCmp: (a, b) => Number(a > b) - Number(a < b),
  StrFind: (text, part) => Number(text.includes(part)),
  StrPrefix: (text) => (text.includes(".") ? text.slice(0, text.lastIndexOf(".")) : text),
  StrRelative: (path) => path.slice(folderOf(path).length),
  DirName: folderOf,
  UpperCase: (text) => text.toUpperCase(),
  LowerCase: (text) => text.toLowerCase(),
  LowerCaseIn: (text) => text.replace(/(?<=[^_])[A-Z]/g, (letter) => letter.toLowerCase()),
};

/** The least and the most arguments, and what to do with them. */
type General = [least: number, most: number, evaluate: Handler<Value>];

const newTag = (dim?: number): General => [
  0,
  0,
  ({ model }) => {
    if (model.epoch) throw UNKNOWN;
    return dim === undefined ? model.newRegion() : model.newTag(dim);
  },
];

const spaced = (map: (value: number) => number): General => [
  3,
  3,
  (machine, args) => {
    const [first, last, count] = args.map((arg) => machine.number(arg));
    machine.spend(Math.max(0, count) || 0);
    return Array.from({ length: count }, (_, i) => map(first + ((last - first) * i) / (count - 1)));
  },
];

const forced = (otherwise: Value): General => [
  1,
  2,
  (machine, [reference, fallback]) => {
    const [owner, index] = reference.kind === "index" ? reference.args : [reference];
    const list = exists(machine, keyOf(machine, owner)) ? asList(stored(machine, owner)) : [];
    return list[index ? machine.number(index) : 0] ?? (fallback ? machine.value(fallback) : otherwise);
  },
];

const parameter = (otherwise: Value): General => [
  1,
  2,
  (machine, [name, fallback]) =>
    machine.parameters.get(machine.string(name)) ?? (fallback ? machine.value(fallback) : otherwise),
];

const joined = (separator: string): General => [
  0,
  Infinity,
  (machine, args) => args.flatMap((arg) => machine.list(arg)).join(separator),
];

/** A batch run takes the default of a question to the user. */
const unasked: General = [2, 2, (machine, [, fallback]) => machine.value(fallback)];

const GENERAL: Record<string, General> = {
  newp: newTag(0),
  newl: newTag(1),
  news: newTag(2),
  newv: newTag(3),
  newll: newTag(CURVE_LOOP),
  newsl: newTag(SURFACE_LOOP),
  newreg: newTag(),
  newf: [0, 0, newField],

  Abs: [1, 1, (machine, [arg]) => absolute(machine.value(arg))],
  List: [1, 1, (machine, [arg]) => (arg.kind === "name" ? [...asList(stored(machine, arg))] : machine.list(arg))],
  LinSpace: spaced((value) => value),
  LogSpace: spaced((value) => 10 ** value),
  Unique: [1, 1, (machine, [list]) => [...new Set(machine.numbers(list))].sort((a, b) => a - b)],
  Find: [2, 2, countFound],
  ListFromFile: [1, 1, numbersInFile],

  Exists: [1, 1, (machine, [name]) => Number(exists(machine, keyOf(machine, name)))],
  GetForced: forced(0),
  GetForcedStr: forced(""),
  GetNumber: parameter(0),
  GetString: parameter(""),
  GetValue: unasked,
  GetStringValue: unasked,
  NameToString: [1, 1, (machine, [name]) => keyOf(machine, name)],
  DimNameSpace: [0, 1, (machine, [name]) => machine.structs.get(name ? keyOf(machine, name) : "")?.size ?? 0],

  Str: joined("\n"),
  StrCat: joined(""),
  StrChoice: [
    3,
    3,
    (machine, [condition, chosen, other]) => machine.string(machine.number(condition) ? chosen : other),
  ],
  StrReplace: [3, 3, replaced],
  StrSub: [
    2,
    3,
    (machine, [text, from, length]) =>
      machine
        .string(text)
        .slice(machine.number(from))
        .slice(0, length && machine.number(length)),
  ],
  Sprintf: [
    1,
    Infinity,
    (machine, [format, ...args]) =>
      formatNumbers(
        machine.string(format),
        args.flatMap((arg) => machine.numbers(arg)),
      ),
  ],
  CurrentDirectory: [0, 0, (_machine, _args, { source }) => folderOf(source.path)],
  CurrentFileName: [0, 0, (_machine, _args, { source }) => source.path.slice(folderOf(source.path).length)],
};

function newField(machine: Machine): number {
  const { fields } = machine.script;
  machine.spend(fields.size / 2);
  return [...fields.keys()].reduce((a, b) => Math.max(a, b), 0) + 1;
}

/** How many different items of the first list are in the second. */
function countFound(machine: Machine, args: Node[]): number {
  const [items, list] = args.map((arg) => new Set(machine.numbers(arg)));
  return [...items].filter((item) => list.has(item)).length;
}

function absolute(value: Value): Value {
  return Array.isArray(value) ? value.map((item) => Math.abs(Number(item))) : Math.abs(Number(value));
}

function replaced(machine: Machine, args: Node[]): string {
  const [text, old, replacement] = args.map((arg) => machine.string(arg));
  const pieces = old ? text.split(old) : [text];
  machine.spend((pieces.length * replacement.length) / 16);
  return pieces.join(replacement);
}

function numbersInFile(machine: Machine, [name]: Node[]): number[] {
  const file = machine.read(machine.string(name), name.source);
  if (!file) throw UNKNOWN;
  machine.spend(file.text.length / 16);
  return (file.text.match(/\S+/g) ?? []).map(Number).filter(Number.isFinite);
}

/** A function that is not here, such as Rand or Today, has a value that only Gmsh knows. */
export function callFunction(machine: Machine, node: Node): Value {
  const { text: name, args } = node;
  const plain = NUMERIC[name] ?? TEXTUAL[name];
  if (!plain && !GENERAL[name]) throw UNKNOWN;
  const [least, most, evaluate] = GENERAL[name] ?? [plain.length, plain.length];
  if (args.length < least || args.length > most) {
    machine.fail(node, "arguments", `${name} takes ${least === most ? "" : "at least "}${plural(least, "argument")}`);
  }
  if (NUMERIC[name]) {
    const numbers = args.map((arg) => machine.number(arg));
    const result = NUMERIC[name](...numbers);
    if (Number.isNaN(result))
      machine.report("warning", node, "arithmetic", `${name}(${numbers.join(", ")}) is not a number`);
    return result;
  }
  const value = evaluate ? evaluate(machine, args, node) : TEXTUAL[name](...args.map((arg) => machine.string(arg)));
  if (typeof value !== "number") machine.spend(10 + value.length / (Array.isArray(value) ? 1 : 16));
  return value;
}
