import type { Mesh } from "../../mesh/mesh.js";
import { between, norm, vector } from "../../numeric/vector.js";
import { elementQualities, type QualityMeasure } from "../../quality/qualities.js";
import { figure, plural } from "../../support/words.js";
import type { Script } from "../evaluate/script.js";
import type { Entity } from "../model/entities.js";
import type { Finding, Span } from "../syntax/source.js";

/** An element is poor if `sign` times its measure is below `sign` times the limit. */
export interface Criterion {
  measure: QualityMeasure;
  name: string;
  limit: number;
  sign: number;
}

interface Cause {
  span: Span;
  why: string;
}

/** Reports the poor triangles of a script's planar mesh, each on the statement that most likely causes it. */
export function findPoorElements(script: Script, mesh: Mesh, criteria: Criterion[]): Finding[] {
  const causeOf = causeFinder(script, mesh);
  const groups = new Map<Span, { count: number; worst: number; criterion: Criterion; why: string; surface: Entity }>();
  const reported = new Set<number>();
  for (const criterion of criteria) {
    const { measure, limit, sign } = criterion;
    const values = elementQualities(mesh, measure);
    let element = 0;
    for (const { nodes, tags, entity } of mesh.blocks) {
      for (let i = 0; i < tags.length; i++, element++) {
        const value = Math.abs(values[element]);
        if (!(sign * value < sign * limit) || reported.has(element)) continue;
        reported.add(element);
        const surface = entityOf(script, mesh, entity);
        const { span, why } = causeOf(surface, [...nodes.subarray(3 * i, 3 * i + 3)]);
        const group = groups.get(span) ?? { count: 0, worst: value, criterion, why, surface };
        if (group.criterion === criterion && sign * value < sign * group.worst)
          Object.assign(group, { worst: value, why, surface });
        group.count++;
        groups.set(span, group);
      }
    }
  }
  return [...groups].map(([span, { count, worst, criterion, why, surface }]) => ({
    severity: "warning",
    code: "poor-element",
    message: `${plural(count, "poor triangle")} in ${surface.label}, with ${criterion.name} ${figure(worst, 2)} at worst: ${why}`,
    span,
  }));
}

function entityOf({ model }: Script, { entities }: Mesh, index: number): Entity {
  return model.find(entities[index].dim, entities[index].tag)!;
}

/** A function from a poor triangle to its likely cause, judged by the curves that it touches. */
function causeFinder(script: Script, mesh: Mesh): (surface: Entity, corners: number[]) => Cause {
  const nodeCount = mesh.nodeTags.length;
  const curveOfEdge = new Map<number, Entity>();
  const curveOfNode = new Map<number, Entity>();
  for (const { type, nodes, entity } of mesh.blocks) {
    for (let i = 0; type.dim === 1 && i < nodes.length; i++) {
      curveOfEdge.set(nodes[i] * nodeCount + nodes[i ^ 1], entityOf(script, mesh, entity));
      curveOfNode.set(nodes[i], entityOf(script, mesh, entity));
    }
  }
  return (surface, corners) => {
    if (surface.structure) return { span: surface.structure.origin, why: "its structured grid is stretched or skewed" };
    const curves = corners.flatMap((corner, i) => curveOfEdge.get(corner * nodeCount + corners[(i + 1) % 3]) ?? []);
    const length = (i: number): number => norm(between(mesh.points, corners[i], corners[(i + 1) % 3], vector()));
    const shortest = [0, 1, 2].reduce((a, b) => (length(b) < length(a) ? b : a));
    const short = curveOfEdge.get(corners[shortest] * nodeCount + corners[(shortest + 1) % 3]);
    const [curve, other] = short
      ? [short]
      : new Set([...curves, ...corners.flatMap((corner) => curveOfNode.get(corner) ?? [])]);
    if (!curve) return { span: script.backgroundField?.origin ?? surface.origin, why: "the size changes too abruptly" };
    if (curve.division && curves.length < 2)
      return { span: curve.division.origin, why: `the edges of ${curve.label} do not suit the sizes beside them` };
    if (short) return { span: curve.origin, why: `${curve.label} has an edge far shorter than the sizes beside it` };
    const why = other
      ? `${curve.label} and ${other.label} ${curves.length > 1 ? "meet at a sharp angle" : "come closer than the size of their edges"}`
      : `the sizes beside ${curve.label} change too abruptly`;
    return { span: curve.origin, why };
  };
}
