import { sideTable } from "../side-table.js";
import type { CaseLayout, EnumShape } from "./layout.js";

export interface TagByte {
  readonly offset: number;
  readonly mask: number;
  readonly bits: number;
}

const known = sideTable<CaseLayout, readonly TagByte[]>();

/** The bytes that have a part in marking a case. */
export function tagBytes(enumCase: CaseLayout): readonly TagByte[] {
  const remembered = known.get(enumCase);
  if (remembered) return remembered;
  const { mask, value } = enumCase.tag();
  // Shifting a big integer byte by byte would copy it each time.
  const [masks, values] = [mask.toString(16), value.toString(16)];
  const bytes: TagByte[] = [];
  for (let offset = 0; 2 * offset < masks.length; offset++) {
    const bits = byteOf(masks, offset);
    if (bits !== 0) bytes.push({ offset, mask: bits, bits: byteOf(values, offset) });
  }
  known.set(enumCase, bytes);
  return bytes;
}

function byteOf(hexadecimal: string, offset: number): number {
  const end = hexadecimal.length - 2 * offset;
  return end <= 0 ? 0 : Number.parseInt(hexadecimal.slice(Math.max(0, end - 2), end), 16);
}

/** The case that the bytes hold, or `undefined` when their tag is none of the enum's. */
export function storedCase(shape: EnumShape, bytes: Uint8Array, at: number): CaseLayout | undefined {
  let best: CaseLayout | undefined;
  let bestLength = -1;
  for (const candidate of shape.cases) {
    const tag = tagBytes(candidate);
    // The payload case of a single-payload enum matches whatever no other case does, and has the fewest tag bytes.
    if (tag.length > bestLength && tag.every(({ offset, mask, bits }) => ((bytes[at + offset] ?? 0) & mask) === bits)) {
      best = candidate;
      bestLength = tag.length;
    }
  }
  return best;
}
