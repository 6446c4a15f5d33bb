import { Range, TextEdit } from "vscode-languageserver";
import { mirroredNodes } from "../../quality/elementNodes.js";
import { InputError } from "../../support/errors.js";
import type { MeshText, Word } from "./meshText.js";

/** Puts the nodes of these elements in mirrored order, also on the rows that repeat them for other groups. */
export function reorientingEdits(text: MeshText, elements: number[]): TextEdit[] {
  const { index, mesh } = text;
  const mirrors = new Map<number, number[]>();
  const rowsOf = rowFinder(text, elements);
  return elements.flatMap((element) => {
    const type = index.typeOf(element);
    const mirror = mirrors.get(type.id) ?? mirroredNodes(type);
    mirrors.set(type.id, mirror);
    const tags = Array.from(index.nodesOf(element), (node) => mesh.nodeTags[node]);
    return rowsOf(element).map((row) => {
      // By tag, not by place, since Medit orders the nodes of curved elements in its own way.
      const words = text.nodeWords(element, row);
      return replacing(
        words,
        row,
        words.map((word) => tags[mirror[tags.indexOf(Number(word.text))]]),
      );
    });
  });
}

/** Writes the coordinates of the nodes that differ in `points`. */
export function movingEdits(text: MeshText, points: Float64Array): TextEdit[] {
  const edits: TextEdit[] = [];
  for (let node = 0; node < points.length / 3; node++) {
    const place = points.subarray(3 * node, 3 * node + 3);
    if (place.every((value, axis) => value === text.mesh.points[3 * node + axis])) continue;
    const words = text.coordinateWords(node);
    edits.push(replacing(words, text.rowOfNode(node), [...place.subarray(0, words.length)]));
  }
  return edits;
}

function replacing(words: Word[], row: number, numbers: number[]): TextEdit {
  if (!words.length)
    throw new InputError(`Line ${row + 1} does not hold exactly one node or element, so it cannot be rewritten`);
  return TextEdit.replace(Range.create(words[0].range.start, words[words.length - 1].range.end), numbers.join(" "));
}

/** MSH 2 has a row for each group of an element, anywhere in the section, and only the first is known. */
function rowFinder(text: MeshText, elements: number[]): (element: number) => number[] {
  const { index, analysis } = text;
  const { format } = analysis.parsed;
  const keyOf = (words: Word[]): string => words.map((word) => Number(word.text)).join();
  const rowsByKey = new Map<string, number[]>();
  const repeated = elements.filter((element) => index.entityOf(element).groups.length > 1);
  if (format.kind === "msh" && !format.version.startsWith("4") && repeated.length) {
    for (const element of repeated) rowsByKey.set(keyOf(text.nodeWords(element)), []);
    const widths = new Set(repeated.map((element) => index.typeOf(element).width));
    const { first = 0, last = 0 } = text.sectionAt(text.rowOfElement(repeated[0])) ?? {};
    for (let row = first; row < last; row++)
      if (!text.defines(row))
        for (const width of widths) rowsByKey.get(keyOf(text.words(row).slice(-width)))?.push(row);
  }
  return (element) => [
    text.rowOfElement(element),
    ...((rowsByKey.size && rowsByKey.get(keyOf(text.nodeWords(element)))) || []),
  ];
}
