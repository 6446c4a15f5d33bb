/** Columns under each other. `alignments` has an l or an r for each. */
export function table(alignments: string, rows: string[][]): string {
  const widths = [...alignments].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  const padded = (cell: string, column: number): string =>
    alignments[column] === "r" ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => `  ${row.map(padded).join("   ")}`.trimEnd()).join("\n");
}
