/** One figure of a case. Each file of `cases` exports `run(): Promise<Row[]>`. */
export interface Row {
  label: string;
  value: number;
  unit: string;
  /** What the figure should be. */
  limit?: string;
}
