import type { Crew } from "../support/crew.js";
import { defineRangeTask, runOnRanges } from "../support/ranges.js";
import { NONE, SEAM, type Fabric } from "./fabric.js";

/**
 * Zones are the nodes of a binary tree over the parts, numbered tier by tier from the root, which is SEAM. So the tier of
 * `width` zones begins at zone `width - 1`, and the last tier is the parts. Those of one tier have no cell in common.
 */
export const zoneCount = (parts: number): number => 2 * parts - 1;

/**
 * Gives each vertex to the lowest zone that spans it and its neighbours, unless it needs the shape or a periodic twin,
 * which stay on the first thread. Then lists the vertices of each zone, block by block.
 */
export function markZones(fabric: Fabric, crew: Crew): void {
  const slots = fabric.strayed.length;
  runOnRanges(crew, FIND_ZONES, fabric, slots, Math.ceil(slots / fabric.parts));
  listMembers(fabric);
}

export const FIND_ZONES = defineRangeTask("find-zones", (fabric: Fabric) => {
  const apart = fabric.curvedPatches.slice();
  for (const { masters, copies } of fabric.gluings) for (const patch of [...masters, ...copies]) apart[patch] = 1;
  return (start, end) => findZones(fabric, apart, start, end);
});

/** Only a change in a seam can bring a vertex a neighbour of another part, or take one away. */
function findZones(fabric: Fabric, apart: Uint8Array, start: number, end: number): void {
  const { dim, stores, zones, strayed, blocksInPart } = fabric;
  const { first } = stores[dim];
  const shift = Math.log2(blocksInPart);
  const anyApart = apart.includes(1);
  for (let vertex = start; vertex < end; vertex++) {
    if (!strayed[vertex]) continue;
    strayed[vertex] = 0;
    if (first[vertex] !== NONE)
      zones[vertex] = anyApart && liesOn(fabric, vertex, apart) ? SEAM : zoneSpanning(fabric, vertex, shift);
  }
}

/** A counting sort by tier and block. */
function listMembers(fabric: Fabric): void {
  const { dim, stores, zones, blocks, blocksInPart, parts, members } = fabric;
  const { first } = stores[dim];
  const blockCount = parts * blocksInPart;
  const starts = new Int32Array((Math.log2(parts) + 1) * blockCount + 1);
  for (let vertex = 0; vertex < first.length; vertex++)
    if (first[vertex] !== NONE) starts[tierOf(zones[vertex]) * blockCount + blocks[vertex] + 1]++;
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  fabric.zoneStarts = Array.from({ length: zoneCount(parts) + 1 }, (_, zone) => {
    const tier = tierOf(zone);
    return starts[tier * blockCount + (zone + 1 - 2 ** tier) * (blockCount >> tier)];
  });
  for (let vertex = 0; vertex < first.length; vertex++)
    if (first[vertex] !== NONE) members[starts[tierOf(zones[vertex]) * blockCount + blocks[vertex]]++] = vertex;
}

const tierOf = (zone: number): number => 31 - Math.clz32(zone + 1);

function zoneSpanning({ dim, stores, blocks, parts }: Fabric, vertex: number, shift: number): number {
  const { corners, next, first } = stores[dim];
  let differences = 0;
  for (let link = first[vertex]; link >= 0; link = next[link]) {
    for (let i = 0; i <= dim; i++) differences |= blocks[vertex] ^ blocks[corners[(link & ~3) + i]];
  }
  const tiersUp = 32 - Math.clz32(differences >> shift);
  return ((parts + (blocks[vertex] >> shift)) >> tiersUp) - 1;
}

function liesOn({ stores }: Fabric, vertex: number, patches: Uint8Array): boolean {
  for (let dim = 1; dim < 3; dim++) {
    const { next, first, labels } = stores[dim];
    for (let link = first[vertex]; link >= 0; link = next[link]) if (patches[labels[link >> 2]]) return true;
  }
  return false;
}
