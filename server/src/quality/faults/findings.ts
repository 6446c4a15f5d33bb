export type Severity = "error" | "warning" | "info";

/** Everything that the checks of a mesh can report, in the order in which it is listed. */
export const FAULT_CODES = [
  "degenerate-element",
  "inverted-element",
  "invalid-element",
  "duplicate-element",
  "overlapping-elements",
  "metric-not-positive",
  "mixed-orientation",
  "reversed-entity",
  "flipped-facets",
  "hole",
  "non-manifold",
  "crack",
  "hanging-node",
  "mismatched-faces",
  "coincident-nodes",
  "detached-element",
  "unused-node",
  "poor-quality",
] as const;

export type FaultCode = (typeof FAULT_CODES)[number];

/** One cause, at the element or the node (by index) that shows it best. */
export interface Finding {
  severity: Severity;
  code: FaultCode;
  message: string;
  element?: number;
  node?: number;
  /** The field in whose last value there the fault is, if it is not in the node itself. */
  field?: string;
}

type Details = Omit<Finding, "severity" | "code">;

interface Kind {
  severity: Severity;
  code: FaultCode;
  count: number;
  kept: { badness: number; describe(): Details }[];
  /** Anything no worse than this has enough worse ones before it. */
  cutoff: number;
}

const SEVERITIES: Severity[] = ["error", "warning", "info"];

/** Counts all findings, and keeps the worst of each kind. Only those that are listed are ever put into words. */
export class Findings {
  private readonly kinds: Kind[] = [];

  constructor(private readonly limit: number) {}

  add(severity: Severity, code: FaultCode, badness: number, describe: () => Details): void {
    let kind = this.kinds.find((kind) => kind.code === code && kind.severity === severity);
    if (!kind) this.kinds.push((kind = { severity, code, count: 0, kept: [], cutoff: -Infinity }));
    kind.count++;
    if (badness <= kind.cutoff) return;
    if (kind.kept.push({ badness, describe }) > 2 * this.limit) this.trim(kind);
  }

  counts(): { severity: Severity; code: FaultCode; count: number }[] {
    return this.sortedKinds().map(({ severity, code, count }) => ({ severity, code, count }));
  }

  /** At most `room`, shared evenly among the kinds, so that a flood of one does not hide another. */
  worst(room: number): Finding[] {
    const kinds = this.sortedKinds();
    const shares = kinds.map(() => 0);
    kinds.forEach((kind) => this.trim(kind));
    for (let rank = 0; rank < this.limit; rank++)
      kinds.forEach(({ kept }, k) => (shares[k] += rank < kept.length && room-- > 0 ? 1 : 0));
    return kinds.flatMap(({ severity, code, kept }, k) =>
      kept.slice(0, shares[k]).map(({ describe }) => ({ severity, code, ...describe() })),
    );
  }

  private sortedKinds(): Kind[] {
    const rank = ({ severity, code }: Kind): number =>
      SEVERITIES.indexOf(severity) * FAULT_CODES.length + FAULT_CODES.indexOf(code);
    return this.kinds.toSorted((a, b) => rank(a) - rank(b));
  }

  private trim(kind: Kind): void {
    kind.kept.sort((a, b) => b.badness - a.badness || 0);
    if (kind.kept.length <= this.limit) return;
    kind.kept.length = this.limit;
    kind.cutoff = kind.kept[this.limit - 1].badness;
  }
}
