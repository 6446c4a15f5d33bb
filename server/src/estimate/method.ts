export const METHODS = ["auto", "log-simplex", "closed-form", "hierarchical"] as const;
export type Method = (typeof METHODS)[number];
