import type { Progress } from "../support/progress.js";
import type { AdaptReport } from "./report.js";

/** Passes progress on, and keeps the warnings and the time of each stage for the report. */
export class Logbook implements Progress {
  readonly warnings: string[] = [];
  private readonly seconds = new Map<string, number>();
  private current?: string;
  private since = 0;

  constructor(private readonly listener: Partial<Progress>) {}

  stage(name: string): void {
    this.endStage();
    this.current = name;
    this.listener.stage?.(name);
  }

  advance(share: number, detail?: string): void {
    this.listener.advance?.(share, detail);
  }

  /** Each pass would say it again. */
  warn(message: string): void {
    if (this.warnings.includes(message)) return;
    this.warnings.push(message);
    this.listener.warn?.(message);
  }

  /** Stages of one name are added up. */
  stages(): AdaptReport["stages"] {
    this.endStage();
    return [...this.seconds].map(([name, seconds]) => ({ name, seconds }));
  }

  private endStage(): void {
    const now = performance.now() / 1000;
    if (this.current) this.seconds.set(this.current, (this.seconds.get(this.current) ?? 0) + now - this.since);
    this.since = now;
  }
}
