import { IntList } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import type { Model } from "./classify/classify.js";
import { reversedNodes } from "./classify/sides.js";
import type { Complex } from "./complex.js";
import { simplexType, type ElementType } from "./elementTypes.js";
import { consecutiveTags, type ElementBlock, type Mesh } from "./mesh.js";
import { renewLinks } from "./periodic/links.js";

/**
 * Puts an adapted complex back among the passive elements of the mesh that it came from. The result has no fields yet;
 * `nodeOrigins` gives for each of its nodes the node of `mesh` that it still is, or -1.
 */
export function assemble(mesh: Mesh, model: Model, adapted: Complex): { mesh: Mesh; nodeOrigins: Int32Array } {
  const nodes = new OutputNodes(mesh, adapted);
  refuseUnequalOrders(model, adapted, nodes);
  const blocks = new OutputBlocks(mesh);
  for (const { dim, order, count, width, nodes: own, labels } of adapted.simplices) {
    const type = simplexType(dim, order);
    const reversal = reversedNodes(dim, order);
    for (let start = 0, end = 0; start < count; start = end) {
      while (end < count && labels[end] === labels[start]) end++;
      for (const { entity, reversed } of adapted.patches[labels[start]].owners) {
        const list = blocks.nodesOf(entity, type);
        list.reserve((end - start) * width);
        for (let at = start * width; at < end * width; at += width)
          for (let i = 0; i < width; i++) list.push(nodes.ofPoint[own[at + (reversed ? reversal[i] : i)]]);
      }
    }
  }
  for (const block of model.passive) {
    const list = blocks.nodesOf(block.entity, block.type);
    for (const node of block.nodes) list.push(nodes.keep(node));
  }
  const periodic = renewLinks(mesh, adapted, nodes.ofInput, nodes.ofPoint);
  const nodeOrigins = nodes.origins.toArray();
  const references = mesh.nodeReferences;
  const points = nodes.points();
  return {
    mesh: {
      ...mesh,
      points,
      nodeTags: consecutiveTags(points.length / 3),
      blocks: blocks.finish(),
      periodic,
      fields: [],
      nodeReferences: references && nodeOrigins.map((origin) => (origin < 0 ? -1 : references[origin])),
    },
    nodeOrigins,
  };
}

/** Numbers the points that the cells use, then the input's nodes that only passive elements use. */
class OutputNodes {
  readonly ofPoint: Int32Array;
  readonly ofInput: Int32Array;
  readonly origins = new IntList();

  constructor(
    private readonly input: Mesh,
    private readonly adapted: Complex,
  ) {
    this.ofPoint = new Int32Array(adapted.points.length / 3).fill(-1);
    this.ofInput = new Int32Array(input.points.length / 3).fill(-1);
    const { nodes, count, width } = adapted.simplices[adapted.dim];
    for (let k = 0; k < count * width; k++) this.ofPoint[nodes[k]] = 0;
    for (let point = 0; point < this.ofPoint.length; point++) {
      if (this.ofPoint[point] === 0) this.ofPoint[point] = this.add(adapted.origins[point]);
    }
  }

  keep(node: number): number {
    return this.ofInput[node] >= 0 ? this.ofInput[node] : this.add(node);
  }

  points(): Float64Array {
    const points = new Float64Array(3 * this.origins.length);
    const copy = (from: Float64Array, numbers: Int32Array): void => {
      for (let k = 0; k < numbers.length; k++) {
        for (let axis = 0; axis < 3 && numbers[k] >= 0; axis++) points[3 * numbers[k] + axis] = from[3 * k + axis];
      }
    };
    copy(this.input.points, this.ofInput);
    copy(this.adapted.points, this.ofPoint);
    return points;
  }

  private add(origin: number): number {
    if (origin >= 0) this.ofInput[origin] = this.origins.length;
    this.origins.push(origin);
    return this.origins.length - 1;
  }
}

/** One block for each entity and type, in the order in which the input has its entities. */
class OutputBlocks {
  private readonly byEntity = new Map<number, { type: ElementType; nodes: IntList }[]>();

  constructor(input: Mesh) {
    for (const { entity } of input.blocks) this.byEntity.set(entity, []);
  }

  nodesOf(entity: number, type: ElementType): IntList {
    const blocks = this.byEntity.get(entity) ?? [];
    for (const block of blocks) if (block.type.id === type.id) return block.nodes;
    return blocks[blocks.push({ type, nodes: new IntList() }) - 1].nodes;
  }

  finish(): ElementBlock[] {
    let next = 1;
    return [...this.byEntity].flatMap(([entity, blocks]) =>
      blocks.map(({ type, nodes }) => {
        const tags = consecutiveTags(nodes.length / type.width, next);
        next += tags.length;
        return { type, entity, nodes: nodes.toArray(), tags };
      }),
    );
  }
}

/** Passive elements keep their order, so cells of another would not share their nodes. */
function refuseUnequalOrders({ complex, passive }: Model, adapted: Complex, { ofInput }: OutputNodes): void {
  const { order } = adapted.simplices[adapted.dim];
  if (order === complex.simplices[complex.dim].order) return;
  const beside = passive.find(
    ({ type, nodes }) => type.dim === adapted.dim && nodes.some((node) => ofInput[node] >= 0),
  );
  if (beside) {
    const { shape, order: theirs } = beside.type;
    throw new InputError(
      `the mesh's ${shape} elements stay of order ${theirs}, so the elements beside them cannot have order ${order}`,
    );
  }
}
