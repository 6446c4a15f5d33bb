/** How long work tells its caller what is going on. */
export interface Progress {
  /** A stage begins, and the one before it ends. */
  stage(name: string): void;
  /** The present stage has done this share of its work. */
  advance(share: number, detail?: string): void;
  /** Something that the user should know about the result. */
  warn(message: string): void;
}

export const SILENT: Progress = { stage() {}, advance() {}, warn() {} };

/** A caller of the library may listen for only some of it. */
export function completed(listener: Partial<Progress>): Progress {
  return {
    stage: (name) => listener.stage?.(name),
    advance: (share, detail) => listener.advance?.(share, detail),
    warn: (message) => listener.warn?.(message),
  };
}
