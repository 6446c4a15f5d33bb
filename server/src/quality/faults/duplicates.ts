import { hashSlots, mixed } from "../../support/hash.js";
import type { Survey } from "./survey.js";

/** Elements on the same corners. A face or a line may be given again for another entity, to label it twice. */
export function checkDuplicates(survey: Survey): void {
  const { index, discarded, signs } = survey;
  const table = hashSlots(index.count);
  const mask = table.length - 1;
  const hashes = new Int32Array(index.count);
  index.forEach(undefined, (element, { nodes, type, entity }, at) => {
    if (discarded[element] || (type.dim === 1 && type.order > 1 && nodes[at] === nodes[at + 1])) return;
    let hash = type.dim < index.dim ? mixed(2, entity) : 0;
    for (let k = at; k < at + type.corners; k++) hash = (hash + mixed(-1, nodes[k])) | 0;
    hashes[element] = hash;
    let slot = hash & mask;
    while (table[slot] >= 0 && !(hashes[table[slot]] === hash && areSame(survey, element, table[slot])))
      slot = (slot + 1) & mask;
    if (table[slot] < 0) table[slot] = element;
    else if (signs[element] > 0 && signs[table[slot]] < 0) {
      report(survey, table[slot], element);
      table[slot] = element;
    } else report(survey, element, table[slot]);
  });
}

function areSame({ index }: Survey, a: number, b: number): boolean {
  const type = index.typeOf(a);
  if (type.shape !== index.typeOf(b).shape) return false;
  if (type.dim < index.dim && index.entityOf(a) !== index.entityOf(b)) return false;
  // Two arcs may join the same two points.
  const [own, other] = [a, b].map((element) => (type.dim === 1 ? index.nodesOf(element) : index.cornersOf(element)));
  return own.every((node) => other.includes(node));
}

function report(survey: Survey, copy: number, original: number): void {
  const { index } = survey;
  const isCell = index.typeOf(copy).dim === index.dim;
  survey.discarded[copy] = 1;
  survey.signs[copy] = 0;
  survey.findings.add(isCell ? "error" : "warning", "duplicate-element", 0, () => ({
    element: copy,
    message: `${survey.subject(copy)} has the same nodes as ${survey.element(original)}, so a solver counts it twice.`,
  }));
}
