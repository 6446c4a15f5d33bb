/** From this cost on, a cell is inverted or flat. It grows with the depth of the fold, so that moves can undo one. */
export const INVERTED = 1e80;

/**
 * What the operators lower: the sum of the cells' costs. It reads the vertices from the fabric that it was made for,
 * and is asked about cells that do not exist yet.
 */
export interface Objective {
  /** The cost of the cell with these corners, which is never negative. `d` is NONE for a triangle. */
  cost(a: number, b: number, c: number, d: number): number;
  /** `vertex` has been given a place close to that of `near`: the time to renew what is kept for each vertex. */
  placed(vertex: number, near: number): void;
}
