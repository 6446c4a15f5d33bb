import { joinBlocks } from "../../mesh/blocks.js";
import { elementType, simplexType } from "../../mesh/elementTypes.js";
import { Locator } from "../../mesh/locator.js";
import { consecutiveTags, emptyMesh, type ElementBlock, type Mesh } from "../../mesh/mesh.js";
import type { SimplexMesh } from "../../mesh/simplexMesh.js";
import { IntList } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import type { GeometryPicture } from "../geo/picture.js";
import { joined } from "./batches.js";
import type { Exhibit } from "./build.js";

/**
 * A .geo as a mesh: its points, its curves as chains of lines, and cells. Those are the ones that an adaptation started
 * from, or else the built-in mesher's. Each element stands on the line of the statement that made its entity.
 */
export function geometryExhibit(picture: GeometryPicture, started?: SimplexMesh): Exhibit {
  const { points, curves, surfaces, mesh: planar = emptyMesh(), note, problems, included } = picture;
  const base = started ? meshOfCells(started, planar) : planar;
  const entities = [...base.entities];
  const blocks = base.blocks.filter(({ type }) => type.dim > 1);
  const lineOfSurface = new Map(surfaces.map(({ tag, line }) => [tag, line]));
  const lines = blocks.map(({ entity, tags }) =>
    new Int32Array(tags.length).fill(lineOfSurface.get(entities[entity].tag) ?? 0),
  );
  const groupsOf = new Map(planar.entities.map(({ dim, tag, groups }) => [`${dim} ${tag}`, groups]));
  const coordinates: ArrayLike<number>[] = [base.points];
  let nodeCount = base.nodeTags.length;
  const add = (dim: number, tag: number, line: number, places: ArrayLike<number>): void => {
    const count = places.length / 3 - dim;
    const groups = groupsOf.get(`${dim} ${tag}`) ?? [];
    const nodes = Int32Array.from({ length: count * (dim + 1) }, (_, k) => nodeCount + Math.ceil(k / (dim + 1)));
    const entity = entities.push({ dim, tag, groups, bounds: [] }) - 1;
    blocks.push({
      type: elementType(dim ? "line" : "point", 1),
      entity,
      nodes,
      tags: new Float64Array(count).fill(tag),
    });
    lines.push(new Int32Array(count).fill(line));
    coordinates.push(places);
    nodeCount += places.length / 3;
  };
  for (const { tag, line, polyline } of curves) add(1, tag, line, polyline);
  for (const { tag, line, position } of points) add(0, tag, line, position);
  const error = problems.find(({ severity }) => severity === "error");
  const drawn = [points, curves, surfaces];
  return {
    mesh: {
      ...planar,
      points: joined(Float64Array, coordinates),
      nodeTags: consecutiveTags(nodeCount),
      blocks,
      entities,
      fields: [],
    },
    lines,
    included,
    labels: drawn.flatMap((own, dim) => own.map(({ tag, position }) => ({ text: String(tag), dim, position }))),
    contents: drawn.map((own, dim) => ({ name: ["Point", "Curve", "Surface"][dim], count: own.length })),
    notes: error ? [new InputError(error.message, { line: error.line }).message] : note && !started ? [note] : [],
  };
}

/** Each cell takes the entity of the planar mesh where it lies. Without one, all share an entity with no tag. */
function meshOfCells({ dim, order, count, width, nodes, points }: SimplexMesh, planar: Mesh): Mesh {
  const surfaces = planar.blocks.filter(({ type }) => type.dim === dim);
  const locator = surfaces.length ? new Locator(joinBlocks(surfaces, planar.points)) : undefined;
  const entities = locator ? planar.entities : [{ dim, tag: 0, groups: [], bounds: [] }];
  const lists = entities.map(() => new IntList());
  for (let at = 0, host = 0; at < count * width; at += width) {
    const mean = (axis: number): number =>
      (points[3 * nodes[at] + axis] + points[3 * nodes[at + 1] + axis] + points[3 * nodes[at + 2] + axis]) / 3;
    host = locator?.locate(mean(0), mean(1), mean(2), host) ?? 0;
    for (let i = 0; i < width; i++) lists[locator?.mesh.labels[host] ?? 0].push(nodes[at + i]);
  }
  const blocks = lists.map((list, entity): ElementBlock => ({
    type: simplexType(dim, order),
    entity,
    nodes: list.toArray(),
    tags: consecutiveTags(list.length / width),
  }));
  return { ...emptyMesh(), points, nodeTags: consecutiveTags(points.length / 3), blocks, entities };
}
