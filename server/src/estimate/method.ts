export const METHODS = ["auto", "log-simplex"] as const;
export type Method = (typeof METHODS)[number];
