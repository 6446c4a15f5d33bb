import type { Mesh } from "../../mesh/mesh.js";
import { quoted, type Scanner } from "../bytes/scanner.js";
import type { Contents, Section } from "../parsed.js";
import type { Reading } from "../reading.js";
import { MeditElements } from "./elements.js";
import {
  DIMENSION,
  ELEMENTS,
  END,
  MARKS,
  ORDERINGS,
  SOLUTIONS,
  UNREAD_ELEMENTS,
  VERTICES,
  type Keyword,
} from "./keywords.js";
import { fieldsOf, readSolution, type Solution } from "./readSolution.js";

const KNOWN: Keyword[] = [
  DIMENSION,
  VERTICES,
  END,
  ...ELEMENTS,
  ...ORDERINGS,
  ...UNREAD_ELEMENTS,
  ...MARKS,
  ...SOLUTIONS,
];
const BY_CODE = new Map(KNOWN.map((keyword) => [keyword.code, keyword]));
const BY_WORD = new Map(KNOWN.map((keyword) => [keyword.word.toLowerCase(), keyword]));
BY_WORD.set("quadrangles", BY_CODE.get(7)!).set("pentahedra", BY_CODE.get(9)!).set("hexaedra", BY_CODE.get(10)!);

type Visit = (keyword: Keyword, section: Section) => void;

/** Reads a mesh, a solution, or a file that has both. The fields of one that has no vertices are laid on `base`. */
export function readMedit(reading: Reading, binary: boolean, base?: Mesh): Contents {
  const { input } = reading;
  const elements = new MeditElements(reading);
  const solutions: Solution[] = [];
  let dimension: 2 | 3 | undefined;
  const coordinates = (): number => dimension ?? input.fail("bad-header", `${input.context} comes before Dimension`);

  (binary ? visitBinary : visitText)(reading, (keyword, section) => {
    const among = <Kind extends Keyword>(kinds: Kind[]): Kind | undefined => kinds.find((kind) => kind === keyword);
    const [element, ordering, mark, solution] = [among(ELEMENTS), among(ORDERINGS), among(MARKS), among(SOLUTIONS)];
    if (keyword === DIMENSION) {
      const value = input.int();
      dimension = value === 2 || value === 3 ? value : input.fail("bad-dimension", `Dimension is ${value}, not 2 or 3`);
    } else if (keyword === VERTICES) elements.readVertices(coordinates());
    else if (element) elements.readElements(element);
    else if (ordering) elements.readOrdering(ordering);
    else if (mark) elements.readMarks(mark);
    else if (solution) solutions.push(readSolution(reading, solution, coordinates(), section));
    else refuseUnlessEmpty(input, keyword);
  });

  const contents = elements.finish();
  const { mesh } = contents;
  const owner = mesh.nodeTags.length ? mesh : base;
  if (owner && !reading.failed) mesh.fields = fieldsOf(solutions, owner, reading);
  const fieldsOnly = !mesh.nodeTags.length && solutions.length > 0;
  return { ...contents, format: { kind: "medit", binary, coordinates: dimension ?? 3 }, fieldsOnly };
}

function refuseUnlessEmpty(input: Scanner, { word }: Keyword): void {
  const place = input.placeOf(input.mark);
  const hint = /\d$/.test(word) ? "use a Gmsh file for elements of this order" : "split them into simplices";
  if (input.size() !== 0) input.fail("unknown-element-type", `${word} cannot be read: ${hint}`, place);
}

function visitText(reading: Reading, visit: Visit): void {
  const { input } = reading;
  input.comment = "#".charCodeAt(0);
  input.sectionWord = /^(End|[A-Z][a-z]{3}\w*)$/;
  while (input.peek() >= 0) {
    const keyword = BY_WORD.get(input.word().toLowerCase());
    if (keyword === END) return;
    if (!keyword) continue;
    reading.section(keyword.word, (section) => {
      visit(keyword, section);
      const last = input.line;
      if (keyword !== DIMENSION && /^[-+.\d]/.test(input.peekWord())) {
        input.fail(
          "count-mismatch",
          `${keyword.word} has more than it announces: ${quoted(input.peekWord())} is left over`,
        );
      }
      section.last = last;
    });
  }
}

/** Versions 2, 3 and 4 widen in turn the real numbers, the positions in the file, and the whole numbers. */
function visitBinary(reading: Reading, visit: Visit): void {
  const { input } = reading;
  input.binary = true;
  input.countsLines = false;
  reading.attempt(() => {
    input.littleEndian = input.int() === 1;
    const version = input.int();
    if (version < 1 || version > 4) input.fail("unknown-version", `binary Medit has versions 1 to 4, not ${version}`);
    input.realBytes = version === 1 ? 4 : 8;
    while (input.remaining > 0) {
      const code = input.int();
      if (code === END.code) return;
      const next = readPosition(input, version);
      const keyword = BY_CODE.get(code);
      if (keyword && !reading.section(keyword.word, (section) => visit(keyword, section))) return;
      // Some writers leave the positions wrong, and they are only needed to pass what we do not know.
      if (keyword) continue;
      if (next === 0) return;
      if (next < input.position) input.fail("bad-header", `section ${code} points back to byte ${next}`);
      if (next > input.position + input.remaining) input.failAtEnd();
      input.seek(next);
    }
  });
}

function readPosition(input: Scanner, version: number): number {
  input.sizeBytes = version < 3 ? 4 : 8;
  const position = input.size();
  input.sizeBytes = version < 4 ? 4 : 8;
  return position;
}
