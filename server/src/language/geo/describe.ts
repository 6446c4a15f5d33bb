import { groupMembers } from "../../geo/evaluate/groups.js";
import type { Script, SizeField, Value } from "../../geo/evaluate/script.js";
import { Plane } from "../../geo/mesher/plane.js";
import { Entity, nameOfDim, pathOf, signedTag } from "../../geo/model/entities.js";
import { lengthOf } from "../../geo/model/paths.js";
import { describePosition } from "../../geo/model/space.js";
import { lineOf } from "../../geo/syntax/source.js";
import { excerptOf, type Excerpt } from "../../geo/syntax/tree.js";
import { figure } from "../../support/words.js";
import { plain } from "../text.js";

export function show(value: Value | Excerpt): string {
  if (Array.isArray(value)) return show(excerptOf(value));
  if (typeof value === "number") return figure(value, 12);
  if (typeof value === "string") return `"${value.length > 200 ? `${value.slice(0, 200)}…` : value}"`;
  const rest = value.length > value.first.length ? `, … (${value.length} in all)` : "";
  return `{${value.first.map(show).join(", ")}${rest}}`;
}

/** In Markdown. */
export function describe(thing: Entity | SizeField, script: Script): string {
  const made = `from line ${lineOf(thing.origin)}${script.inclusions.has(thing.origin.source) ? ` of ${thing.origin.source.path}` : ""}`;
  if (!(thing instanceof Entity)) return `**Field ${thing.tag}**: ${plain(`${thing.kind}, ${made}`)}`;
  const groups = script.groups.filter(
    (group) => group.dim === thing.dim && groupMembers(script.model, group).some(({ entity }) => entity === thing),
  );
  const names = groups.map(({ dim, tag }) => {
    const name = script.groupNames.find((group) => group.dim === dim && group.tag === tag)?.name;
    return `in Physical ${nameOfDim(dim)} ${name === undefined ? tag : `"${name}"`}`;
  });
  return `**${thing.label}**: ${plain([summaryOf(thing), ...names, made].join(", "))}`;
}

export function summaryOf(entity: Entity): string {
  const { dim, kind, parts, members, size } = entity;
  if (members) return show(members);
  if (dim === 0) return `${describePosition(entity.position)}${size ? `, size ${figure(size.value)}` : ""}`;
  if (dim === 1)
    return `${kind} from ${parts[0].entity.label} to ${parts[1].entity.label}, length ${figure(lengthOf(pathOf(entity)), 5)}`;
  const plane = dim === 2 && parts.length ? new Plane(entity) : undefined;
  return `within ${dim === 2 ? "curves" : "surfaces"} ${show(parts.map(signedTag))}${plane?.flat ? `, area ${figure(plane.area, 3)}` : ""}`;
}
