import type { InterpolationScheme } from "../../field/field.js";
import { elementTypeById, type ElementType } from "../../mesh/elementTypes.js";
import type { GroupName, PeriodicLink } from "../../mesh/mesh.js";
import type { Scanner } from "../bytes/scanner.js";
import { ElementTable } from "../elementTable.js";
import { NodeTable } from "../nodeTable.js";
import type { MshFormat } from "../parsed.js";
import type { Reading } from "../reading.js";
import type { View } from "../views.js";

export const DOLLAR = "$".charCodeAt(0);

/** What the sections of an MSH file have said so far. */
export class MshFile {
  readonly input: Scanner;
  readonly nodes: NodeTable;
  readonly elements: ElementTable;
  readonly groupNames: GroupName[] = [];
  readonly periodic: PeriodicLink[] = [];
  readonly views: View[] = [];
  readonly schemes = new Map<string, InterpolationScheme>();
  /** The tags of the entities that hold, in the file of one partition, copies of cells from the others. */
  readonly ghostTags = new Set<number>();
  format: MshFormat = { kind: "msh", version: "2.2", binary: false };
  elementSections = 0;

  constructor(readonly reading: Reading) {
    this.input = reading.input;
    this.nodes = new NodeTable(reading);
    this.elements = new ElementTable(reading, this.nodes);
  }

  get hasEntities(): boolean {
    return this.format.version.startsWith("4");
  }

  /** What follows this line is binary, if the file is. */
  startData(): void {
    if (!this.format.binary) return;
    this.input.nextLine();
    this.input.binary = true;
  }

  /** Whether a record follows, when `done` of the `announced` are read. Text is read to the section's end. */
  hasRecord(done: number, announced: number): boolean {
    if (this.input.binary) return done < announced;
    const next = this.input.peek();
    if (next < 0 && done < announced) this.input.failAtEnd();
    return next !== DOLLAR && next >= 0;
  }

  checkCount(found: number, announced: number, what: string, mark: number): void {
    if (found === announced) return;
    this.reading.error(
      "count-mismatch",
      `${this.input.context} announces ${announced} ${what}, but has ${found}`,
      mark,
    );
  }

  elementType(id: number): ElementType {
    const message = (): string => `element type ${id} is not one of Gmsh's points, lines, faces or solids`;
    return elementTypeById(id) ?? this.input.fail("unknown-element-type", message());
  }

  dimension(): number {
    const dim = this.input.int();
    return dim >= 0 && dim <= 3
      ? dim
      : this.input.fail("bad-dimension", `${this.input.context} has a dimension of ${dim}`);
  }

  /** A name in quotes, or else the rest of the line. */
  name(): string {
    if (this.input.peek() < 0) this.input.failAtEnd();
    const text = this.input.restOfLine();
    return /^["“](.*)["”]/s.exec(text)?.[1] ?? text;
  }
}
