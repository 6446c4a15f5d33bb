import { seeded } from "../support/random.js";

export class Dice {
  readonly next: () => number;

  constructor(seed: number) {
    this.next = seeded(seed);
    // The first numbers of neighbouring seeds are alike.
    for (let i = 0; i < 8; i++) this.next();
  }

  chance = (share: number) => this.next() < share;
  between = (low: number, high: number) => low + (high - low) * this.next();
  logBetween = (low: number, high: number) => low * (high / low) ** this.next();
  integer = (low: number, high: number) => Math.floor(this.between(low, high + 1));
  pick = <Item>(...items: Item[]) => items[this.integer(0, items.length - 1)];
}
