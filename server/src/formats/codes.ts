/** The code of each problem that a reader can report. docs/formats.md explains them. */
export const READER_CODES = [
  "empty",
  "other-format",
  "unknown-version",
  "bad-header",
  "cut-short",
  "missing-end",
  "count-mismatch",
  "bad-count",
  "wrong-length",
  "bad-number",
  "decimal-comma",
  "bad-keyword",
  "bad-dimension",
  "not-finite",
  "unknown-element-type",
  "unknown-node",
  "unknown-element",
  "duplicate-tag",
  "mixed-degree",
  "partial-field",
  "collapsed-facet",
  "too-large",
] as const;

export type ReaderCode = (typeof READER_CODES)[number];
