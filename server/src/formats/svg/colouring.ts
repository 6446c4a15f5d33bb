import type { Field } from "../../field/field.js";
import { magnitude, magnitudeRange } from "../../field/magnitude.js";
import { meshDimension, type Entity, type Mesh } from "../../mesh/mesh.js";
import type { Face } from "../skin.js";
import { category, onRamp, PLAIN, tint, type Colour } from "./colours.js";

const LEVELS = 48;
const GROUP_KINDS = ["point", "curve", "surface", "volume"];

/** What the colours of a picture mean. They mean the same in all its panels. */
export class Colouring {
  /** The groups that have been drawn so far. */
  readonly legend = new Map<string, { label: string; colour: Colour; dim: number; tag: number }>();
  readonly range?: { min: number; max: number };

  constructor(
    meshes: Mesh[],
    readonly fieldName?: string,
  ) {
    const ranges = meshes
      .flatMap((mesh) => this.fieldOf(mesh) ?? [])
      .map((field) => magnitudeRange(field, field.steps.slice(-1)))
      .filter(({ min, max }) => min <= max);
    if (ranges.length)
      this.range = { min: Math.min(...ranges.map(({ min }) => min)), max: Math.max(...ranges.map(({ max }) => max)) };
  }

  /** The colour of an entity's first group, if it has one. */
  ofGroup({ groupNames }: Mesh, { dim, groups: [tag] }: Entity): Colour | undefined {
    if (tag === undefined) return undefined;
    const key = `${dim} ${tag}`;
    if (!this.legend.has(key)) {
      const label =
        groupNames.find((group) => group.dim === dim && group.tag === tag)?.name || `${GROUP_KINDS[dim]} ${tag}`;
      const colour = category(this.legend.size);
      this.legend.set(key, { label, colour: dim > 1 ? tint(colour) : colour, dim, tag });
    }
    return this.legend.get(key)?.colour;
  }

  /** By the field's last step; else by the group of the surface element on the face, or of its cell. */
  ofFaces(mesh: Mesh): (face: Face) => Colour {
    const field = this.fieldOf(mesh);
    const { range } = this;
    if (range) {
      const levels = Array.from({ length: LEVELS + 1 }, (_, level) => onRamp(level / LEVELS));
      const levelOf = (value: number): number =>
        Math.round((LEVELS * (value - range.min)) / (range.max - range.min || 1));
      return (face) => (field && levels[levelOf(meanOn(mesh, field, face))]) ?? PLAIN;
    }
    const labelled = meshDimension(mesh) === 3 ? labelledFaces(mesh) : undefined;
    return ({ block, element, corners }) => {
      const { type, nodes, entity } = mesh.blocks[block];
      const owner = labelled?.get(keyOf(corners.map((corner) => nodes[element * type.width + corner]))) ?? entity;
      return this.ofGroup(mesh, mesh.entities[owner]) ?? PLAIN;
    };
  }

  private fieldOf({ fields }: Mesh): Field | undefined {
    return fields.findLast(({ name }) => name === this.fieldName);
  }
}

function keyOf(corners: number[]): string {
  return corners.sort((a, b) => a - b).join();
}

/** The entity of each surface element that is in a group. */
function labelledFaces({ blocks, entities }: Mesh): Map<string, number> {
  const owners = new Map<string, number>();
  for (const { type, nodes, entity } of blocks) {
    if (type.dim !== 2 || !entities[entity].groups.length) continue;
    for (let at = 0; at < nodes.length; at += type.width)
      owners.set(keyOf([...nodes.subarray(at, at + type.corners)]), entity);
  }
  return owners;
}

function meanOn({ blocks }: Mesh, { components, steps }: Field, { block, element, corners }: Face): number {
  const { type, nodes, tags } = blocks[block];
  const given = steps[steps.length - 1].values;
  const values = Array.isArray(given) ? given[block] : given;
  if (!values) return NaN;
  const width = values.length / (components * tags.length);
  const rowOf = (corner: number): number =>
    values === given ? nodes[element * type.width + corner] : element * width + Math.min(corner, width - 1);
  return (
    corners.reduce((sum, corner) => sum + magnitude(values, components * rowOf(corner), components), 0) / corners.length
  );
}
