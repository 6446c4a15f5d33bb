import { NONE, SEAM, type Fabric } from "./fabric.js";

/**
 * Gives each vertex to its part, unless a neighbour is of another part or it needs the shape or a periodic twin,
 * which stay on the first thread. Then lists the vertices of each zone, block by block.
 */
export function markZones(fabric: Fabric): void {
  const { dim, stores, zones, blocks, blocksInPart, parts } = fabric;
  const { first } = stores[dim];
  const shift = Math.log2(blocksInPart);
  const apart = fabric.curvedPatches.slice();
  for (const { masters, copies } of fabric.gluings) for (const patch of [...masters, ...copies]) apart[patch] = 1;
  const anyApart = apart.includes(1);
  const blockCount = parts * blocksInPart;
  const starts = new Int32Array(2 * blockCount + 1);
  const bucketOf = (vertex: number): number => blocks[vertex] + (zones[vertex] === SEAM ? 0 : blockCount);
  const room = first.length;
  for (let vertex = 0; vertex < room; vertex++) {
    if (first[vertex] === NONE) continue;
    // Only a change in the seam can bring a vertex a neighbour of another part, and it takes the vertex into the seam.
    if (zones[vertex] === SEAM) {
      const inner = parts > 1 && !bordersPart(fabric, vertex, shift) && !(anyApart && liesOn(fabric, vertex, apart));
      zones[vertex] = inner ? 1 + (blocks[vertex] >> shift) : SEAM;
    }
    starts[bucketOf(vertex) + 1]++;
  }
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  fabric.zoneStarts = [0, ...Array.from({ length: parts + 1 }, (_, part) => starts[blockCount + part * blocksInPart])];
  for (let vertex = 0; vertex < room; vertex++) {
    if (first[vertex] !== NONE) fabric.members[starts[bucketOf(vertex)]++] = vertex;
  }
}

function bordersPart({ dim, stores, blocks }: Fabric, vertex: number, shift: number): boolean {
  const { corners, next, first } = stores[dim];
  let differences = 0;
  for (let link = first[vertex]; link >= 0; link = next[link]) {
    for (let i = 0; i <= dim; i++) differences |= blocks[vertex] ^ blocks[corners[(link & ~3) + i]];
  }
  return differences >> shift !== 0;
}

function liesOn({ stores }: Fabric, vertex: number, patches: Uint8Array): boolean {
  for (let dim = 1; dim < 3; dim++) {
    const { next, first, labels } = stores[dim];
    for (let link = first[vertex]; link >= 0; link = next[link]) if (patches[labels[link >> 2]]) return true;
  }
  return false;
}
