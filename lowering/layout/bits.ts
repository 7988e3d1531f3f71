// Sets of bits as big integers. Bit 0 is the lowest bit of the first byte.

/** Some bits and their values. `value` has no bit outside `mask`. */
export interface BitPattern {
  readonly mask: bigint;
  readonly value: bigint;
}

export const NO_BITS: BitPattern = { mask: 0n, value: 0n };

export function lowBits(count: number): bigint {
  return (1n << BigInt(count)) - 1n;
}

export function atByte(bits: bigint, offset: number): bigint {
  return bits << BigInt(8 * offset);
}

export function wholeBytes(offset: number, size: number, value: bigint): BitPattern {
  return { mask: atByte(lowBits(8 * size), offset), value: atByte(value, offset) };
}

export function moved({ mask, value }: BitPattern, offset: number): BitPattern {
  return { mask: atByte(mask, offset), value: atByte(value, offset) };
}

export function combined(first: BitPattern, second: BitPattern): BitPattern {
  return { mask: first.mask | second.mask, value: first.value | second.value };
}

export function countBits(bits: bigint): number {
  return bits.toString(2).replaceAll("0", "").length;
}

/** How many bits tell `count` things apart. */
export function bitsFor(count: number): number {
  return count <= 1 ? 0 : 32 - Math.clz32(count - 1);
}

/** Deals the bits of `value` out to the places in `mask`, lowest first. Those that find no place are dropped. */
export function scatter(value: bigint, mask: bigint): bigint {
  let result = 0n;
  for (let rest = value, places = mask; rest > 0n && places > 0n; rest >>= 1n) {
    const place = places & -places;
    if (rest & 1n) result |= place;
    places ^= place;
  }
  return result;
}

export function highestBits(mask: bigint, count: number): bigint {
  let result = 0n;
  for (let taken = 0; taken < count && result !== mask; taken++) {
    result |= 1n << BigInt((mask ^ result).toString(2).length - 1);
  }
  return result;
}
