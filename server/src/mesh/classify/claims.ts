import { IntList } from "../../support/arrays.js";

/** Which entities have an element on each simplex of one dimension, and which way round they have it. */
export class Claims {
  readonly simplices = new IntList();
  readonly entities = new IntList();
  /** 1 where the element runs against the simplex as it was first listed. */
  readonly against = new IntList();

  add(simplex: number, entity: number, against: boolean): void {
    this.simplices.push(simplex);
    this.entities.push(entity);
    this.against.push(against ? 1 : 0);
  }

  /** Numbers the distinct sets of entities, 0 being the empty one, and gives that of each simplex. */
  ownerSets(count: number): OwnerSets {
    const sets: number[][] = [[]];
    const setOf = new Int32Array(count);
    const numbers = new Map<string, number>();
    let [lastSet, lastEntity, grown] = [-1, -1, 0];
    for (let k = 0; k < this.simplices.length; k++) {
      const simplex = this.simplices.items[k];
      if (setOf[simplex] !== lastSet || this.entities.items[k] !== lastEntity) {
        lastSet = setOf[simplex];
        lastEntity = this.entities.items[k];
        const set = [...new Set([...sets[lastSet], lastEntity])].sort((a, b) => a - b);
        grown = numbers.get(set.join()) ?? sets.push(set) - 1;
        numbers.set(set.join(), grown);
      }
      setOf[simplex] = grown;
    }
    return { sets, setOf };
  }
}

export interface OwnerSets {
  sets: number[][];
  setOf: Int32Array;
}
