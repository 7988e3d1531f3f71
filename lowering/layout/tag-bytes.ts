import type { CaseLayout, EnumShape } from "./layout.js";

export interface TagByte {
  readonly offset: number;
  readonly mask: number;
  readonly bits: number;
}

const known = new WeakMap<CaseLayout, readonly TagByte[]>();

/** The bytes that have a part in marking a case. */
export function tagBytes(enumCase: CaseLayout): readonly TagByte[] {
  const remembered = known.get(enumCase);
  if (remembered) return remembered;
  const bytes: TagByte[] = [];
  let { mask, value } = enumCase.tag();
  for (let offset = 0; mask > 0n; offset++, mask >>= 8n, value >>= 8n) {
    if (mask & 0xffn) bytes.push({ offset, mask: Number(mask & 0xffn), bits: Number(value & 0xffn) });
  }
  known.set(enumCase, bytes);
  return bytes;
}

/** The case that the bytes hold, or `undefined` when their tag is none of the enum's. */
export function storedCase(shape: EnumShape, bytes: Uint8Array, at: number): CaseLayout | undefined {
  const matching = shape.cases.filter((candidate) =>
    tagBytes(candidate).every(({ offset, mask, bits }) => ((bytes[at + offset] ?? 0) & mask) === bits),
  );
  // The payload case of a single-payload enum matches whatever no other case does, and has the fewest tag bytes.
  return matching.sort((first, second) => tagBytes(second).length - tagBytes(first).length)[0];
}
