import type { Mesh } from "../../mesh/mesh.js";
import type { Printer } from "../bytes/printer.js";
import type { MeditFormat } from "../parsed.js";
import { DIMENSION, END, type Keyword } from "./keywords.js";

/** A section that is still to be written. A binary file gives the end of each before its contents. */
export interface MeditSection {
  keyword: Keyword;
  rows: number;
  /** Whole numbers between the count and the rows. */
  header?: number[];
  bytesPerRow: number;
  writeRows(): void;
}

export function coordinatesOf({ points, blocks }: Mesh, format: MeditFormat): 2 | 3 {
  if (format.coordinates === 3 || blocks.some(({ type }) => type.dim === 3)) return 3;
  for (let at = 2; at < points.length; at += 3) if (points[at] !== 0) return 3;
  return 2;
}

export function writeSections(out: Printer, binary: boolean, coordinates: number, sections: MeditSection[]): void {
  const filled = sections.filter(({ rows }) => rows > 0);
  if (binary) return writeBinary(out, coordinates, filled);
  out.text(`MeshVersionFormatted 2\n\nDimension ${coordinates}\n`);
  for (const { keyword, rows, header, writeRows } of filled) {
    out.text(`\n${keyword.word}\n${rows}\n${header ? `${header.join(" ")}\n` : ""}`);
    writeRows();
  }
  out.text("\nEnd\n");
}

function writeBinary(out: Printer, coordinates: number, sections: MeditSection[]): void {
  const lengthOf = ({ rows, header = [], bytesPerRow }: MeditSection): number =>
    4 + 4 * header.length + rows * bytesPerRow;
  // Version 2, which every reader knows, has positions of 32 bits.
  const isSmall = sections.reduce((sum, section) => sum + 12 + lengthOf(section), 64) < 2 ** 31;
  out.binary = true;
  out.sizeBytes = isSmall ? 4 : 8;
  const start = (keyword: Keyword, length: number): void => {
    out.int(keyword.code);
    out.size(keyword === END ? 0 : out.position + out.sizeBytes + length);
  };
  out.int(1);
  out.int(isSmall ? 2 : 3);
  start(DIMENSION, 4);
  out.int(coordinates);
  for (const section of sections) {
    start(section.keyword, lengthOf(section));
    for (const number of [section.rows, ...(section.header ?? [])]) out.int(number);
    section.writeRows();
  }
  start(END, 0);
}
