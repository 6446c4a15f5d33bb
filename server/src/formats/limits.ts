/** What a file may hold. Each is far above what solvers write, and is checked before anything is allocated for it. */
export const LIMITS = {
  nodes: 500_000_000,
  /** In one block. */
  elementNodes: 2_000_000_000,
  entities: 2_000_000,
  components: 1000,
  /** A field takes room for the whole mesh, however little it covers: this bounds that, beyond the first `freeValues`. */
  valuesPerByte: 16,
  freeValues: 50_000_000,
  /** Later ones are not listed. */
  problems: 1000,
};
