import type { Scene } from "../../server/src/protocol/index.js";
import type { Subject } from "../src/panel/messages.js";

export type Tab = "mesh" | "adapt" | "report";

export interface Cut {
  normal: number[];
  /** Where the plane is, from 0 (all is cut away) to 1 (nothing is). */
  share: number;
  /** What the user picked: x, y, z or view. */
  axis: string;
}

/** What the user has chosen to see. It outlives a reload. */
export interface View {
  /** none, group, quality, anisotropy, error, or "field:" and a name. Undefined picks what suits the scene. */
  colour?: string;
  /** -1 for the magnitude. */
  component: number;
  /** Counted back from the last, so that a solver's newest step stays in view. */
  stepsBack: number;
  /** What the user has set of the scale of one colouring. */
  range?: { colour: string; low?: number; high?: number; logarithmic?: boolean };
  edges: boolean;
  ellipses: boolean;
  labels: boolean;
  /** Keys of groups. */
  hidden: string[];
  cut?: Cut;
  tab?: Tab;
}

/** One of the meshes on show. */
export interface Side {
  name: string;
  scene?: Scene;
  failure?: string;
}

export interface State extends View {
  subject: Subject;
  sides: Side[];
  /** The selected bars of one distribution, a bit for each. */
  bars?: { name: string; mask: number };
  /** What was clicked, or is under the text cursor. */
  selection?: { side: number; elements: number[]; node?: number };
}

export const FIRST_VIEW: View = { component: -1, stepsBack: 0, edges: true, ellipses: false, labels: true, hidden: [] };

export class Store {
  private readonly listeners: { keys: (keyof State)[]; listener: (state: State) => void }[] = [];

  constructor(public state: State) {}

  get scenes(): Scene[] {
    return this.state.sides.flatMap(({ scene }) => scene ?? []);
  }

  set(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    for (const { keys, listener } of this.listeners) if (keys.some((key) => key in change)) listener(this.state);
  }

  /** Calls the listener now, and whenever one of these is set. */
  watch(keys: (keyof State)[], listener: (state: State) => void): void {
    this.listeners.push({ keys, listener });
    listener(this.state);
  }
}
