let listener: ((path: string) => void) | undefined;

/** Call this before making a temporary file or folder, so that it is removed even if this process is killed. */
export function noteTemporary(path: string): void {
  listener?.(path);
}

export function onTemporary(next: (path: string) => void): void {
  listener = next;
}
