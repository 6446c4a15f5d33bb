import { isUtf8 } from "node:buffer";
import { bytesOf, sourceOf, type ByteSource } from "./bytes/source.js";

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** The text of a file, in UTF-8, UTF-16 or Latin-1, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  return encoding === "utf-8"
    ? decodeName(bytes).replace(/^(\ufeff|\u00ef\u00bb\u00bf)/, "")
    : new TextDecoder(encoding).decode(bytes);
}

/** Bytes that are not valid UTF-8 are taken for Latin-1. */
export function decodeName(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString(isUtf8(bytes) ? "utf8" : "latin1");
}

/** The file with no byte-order mark and with one byte for each ASCII character, as the scanner wants it. */
export function narrowed(source: ByteSource): ByteSource {
  const head = bytesOf(source, 0, 8);
  const encoding = encodingOf(head);
  if (encoding !== "utf-8") return transcoded(source, encoding);
  if (head[0] !== 0xef || head[1] !== 0xbb || head[2] !== 0xbf) return source;
  return { size: source.size - 3, read: (into, position) => source.read(into, position + 3) };
}

function encodingOf(head: Uint8Array): Encoding {
  const isWide = (letter: number): boolean =>
    [0, 2, 4, 6].every((at) => head[at + letter] > 8 && head[at + 1 - letter] === 0);
  if ((head[0] === 0xff && head[1] === 0xfe) || isWide(0)) return "utf-16le";
  return (head[0] === 0xfe && head[1] === 0xff) || isWide(1) ? "utf-16be" : "utf-8";
}

function transcoded(source: ByteSource, encoding: Encoding): ByteSource {
  const PIECE = 1 << 24;
  const decoder = new TextDecoder(encoding);
  const pieces: Uint8Array[] = [];
  for (let position = 0; position < source.size; position += PIECE) {
    pieces.push(Buffer.from(decoder.decode(bytesOf(source, position, PIECE), { stream: true })));
  }
  return sourceOf(Buffer.concat(pieces));
}
