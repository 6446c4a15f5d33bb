/** Bytes that are read a piece at a time, so that a file need not fit in one buffer. */
export interface ByteSource {
  size: number;
  /** Fills `into` with the bytes from `position` on. The caller does not ask for any beyond `size`. */
  read(into: Uint8Array, position: number): void;
}

/** Takes the pieces of a file in turn. A piece is only valid during the call. */
export type ByteSink = (piece: Uint8Array) => void;

export function sourceOf(bytes: Uint8Array | ByteSource): ByteSource {
  if (!ArrayBuffer.isView(bytes)) return bytes;
  return { size: bytes.length, read: (into, position) => into.set(bytes.subarray(position, position + into.length)) };
}

/** Up to `length` bytes from `position` on. */
export function bytesOf(source: ByteSource, position: number, length: number): Uint8Array {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, source.size - position)));
  source.read(bytes, position);
  return bytes;
}

/** All that `write` sends to its sink. */
export function collected(write: (sink: ByteSink) => void): Uint8Array {
  const pieces: Uint8Array[] = [];
  write((piece) => pieces.push(Uint8Array.from(piece)));
  return Buffer.concat(pieces);
}
