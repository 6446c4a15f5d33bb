export const METHODS = ["auto", "log-simplex", "closed-form", "hierarchical", "isocontour"] as const;
export type Method = (typeof METHODS)[number];
