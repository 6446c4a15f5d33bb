// The package gives its TypeScript source as its types, which does not compile under our settings. tsconfig.json points here.
import type Delaunator from "delaunator";

export default class Constrainautor {
  constructor(triangulation: Delaunator<ArrayLike<number>>);
  /** Flips edges until these two points are joined. Throws if they cannot be. */
  constrainOne(from: number, to: number): number;
  isConstrained(halfedge: number): boolean;
}
