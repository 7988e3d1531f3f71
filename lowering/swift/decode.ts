import { Refusal } from "../refusal.js";
import { checkFileSize } from "./limits.js";

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

const UTF32_MARKS = [
  [0xff, 0xfe, 0, 0],
  [0, 0, 0xfe, 0xff],
];

/** Decodes UTF-8 or UTF-16 to text with no byte-order mark, and with `\n` ending each line. */
export function decodeSource(bytes: Uint8Array): string {
  checkFileSize(bytes.length);
  if (UTF32_MARKS.some((mark) => mark.every((byte, index) => bytes[index] === byte))) {
    throw new Refusal("the text is UTF-32; save it as UTF-8", 1);
  }
  const encoding = detectEncoding(bytes);
  try {
    return normalizeText(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new Refusal(
      `the text is not valid ${encoding.toUpperCase()}; save it as UTF-8`,
      firstInvalidLine(bytes, encoding),
    );
  }
}

export function normalizeText(text: string): string {
  const unmarked = text.startsWith("\ufeff") ? text.slice(1) : text;
  return unmarked.includes("\r") ? unmarked.replace(/\r\n?/g, "\n") : unmarked;
}

/** With no mark, UTF-16 shows in its ASCII characters, each of which has a zero byte on the same side. */
function detectEncoding(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const units = Math.min(bytes.length >> 1, 4096);
  let little = 0;
  let big = 0;
  for (let unit = 0; unit < units; unit++) {
    if (bytes[2 * unit] === 0) big++;
    if (bytes[2 * unit + 1] === 0) little++;
  }
  if (Math.abs(little - big) * 8 <= units) return "utf-8";
  return little > big ? "utf-16le" : "utf-16be";
}

/** The decoder does not say where it failed, so it is fed large pieces to find the place, then single bytes. */
function firstInvalidLine(bytes: Uint8Array, encoding: Encoding): number {
  const validPrefix = (known: number, step: number): { length: number; text: string } => {
    const decoder = new TextDecoder(encoding, { fatal: true });
    let text = decoder.decode(bytes.subarray(0, known), { stream: true });
    let length = known;
    try {
      for (; length < bytes.length; length += step) {
        text += decoder.decode(bytes.subarray(length, length + step), { stream: true });
      }
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
    }
    return { length, text };
  };
  const text = normalizeText(validPrefix(validPrefix(0, 4096).length, 1).text);
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) line++;
  return line;
}
