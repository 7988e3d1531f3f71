import type { MaskedBytes } from "../../lowering/layout/encode.js";
import { Noise } from "../generate/noise.js";

const TABLE_SIZE = 64 * 1024;
const LONGEST_RUN = 4096;

/** No byte is 0 or 255, so that a stray zero or a sign extension always shows. */
const TABLE = ((): Uint8Array => {
  const noise = new Noise(0x6a756e6b);
  return new Uint8Array(TABLE_SIZE + LONGEST_RUN).map(() => 1 + noise.below(254));
})();

/** Fills what the convention leaves unspecified. The same seed gives the same bytes. */
export class Junk {
  private readonly noise: Noise;

  constructor(seed: number) {
    this.noise = new Noise(seed);
  }

  fill(bytes: Uint8Array, start: number, size: number): void {
    for (let done = 0; done < size; done += LONGEST_RUN) {
      const from = this.noise.below(TABLE_SIZE);
      bytes.set(TABLE.subarray(from, from + Math.min(LONGEST_RUN, size - done)), start + done);
    }
  }
}

/** Writes the specified bits over the junk that is there, or with `invert` the wrong value for each of them. */
export function overlay(
  value: MaskedBytes,
  offset: number,
  size: number,
  to: Uint8Array,
  at: number,
  invert: boolean,
): void {
  const { bytes, mask } = value;
  const flip = invert ? 0xff : 0;
  for (let index = 0; index < size; index++) {
    const bits = mask[offset + index] ?? 0;
    to[at + index] = ((to[at + index] ?? 0) & ~bits) | (((bytes[offset + index] ?? 0) ^ flip) & bits);
  }
}
