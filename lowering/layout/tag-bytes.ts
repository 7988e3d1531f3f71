import type { BitPattern } from "./bits.js";
import type { CaseLayout, EnumShape, TagByte } from "./layout.js";

/** The bytes that have a part in the pattern. */
export function bytesOfTag({ mask, value }: BitPattern): TagByte[] {
  // Shifting a big integer byte by byte would copy it each time.
  const [masks, values] = [mask.toString(16), value.toString(16)];
  const bytes: TagByte[] = [];
  for (let offset = 0; 2 * offset < masks.length; offset++) {
    const bits = byteOf(masks, offset);
    if (bits !== 0) bytes.push({ offset, mask: bits, bits: byteOf(values, offset) });
  }
  return bytes;
}

function byteOf(hexadecimal: string, offset: number): number {
  const low = hexadecimal.length - 1 - 2 * offset;
  return 16 * digitAt(hexadecimal, low - 1) + digitAt(hexadecimal, low);
}

const [ZERO, LETTER_A] = ["0".charCodeAt(0), "a".charCodeAt(0)];

function digitAt(hexadecimal: string, index: number): number {
  const code = index < 0 ? ZERO : hexadecimal.charCodeAt(index);
  return code < LETTER_A ? code - ZERO : code - LETTER_A + 10;
}

/** The case that the bytes hold, or `undefined` when their tag is none of the enum's. */
export function storedCase(shape: EnumShape, bytes: Uint8Array, at: number): CaseLayout | undefined {
  let best: CaseLayout | undefined;
  let bestLength = -1;
  for (const candidate of shape.cases) {
    const tag = candidate.tagBytes();
    // The payload case of a single-payload enum matches whatever no other case does, and has the fewest tag bytes.
    if (tag.length > bestLength && tag.every(({ offset, mask, bits }) => ((bytes[at + offset] ?? 0) & mask) === bits)) {
      best = candidate;
      bestLength = tag.length;
    }
  }
  return best;
}
