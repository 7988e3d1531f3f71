// Values that C spells rightly and clang passes wrongly. docs/disagreements.md has the cases.

import { WORD } from "../layout/layout.js";
import { isWideInteger } from "../placement/passing.js";
import type { Location, PlacedValue } from "../placement/placement.js";
import { endOf, rangesOf } from "../placement/ranges.js";

export function clangWarnings(placed: PlacedValue): string[] {
  return [
    ...(splitsWideInteger(placed) ? ["clang 18 and later put a 128-bit integer elsewhere"] : []),
    ...(hasFloatWithinInteger(placed) ? ["clang miscompiles a Float16 among the bytes of an integer register"] : []),
  ];
}

/** The places of the halves of each 128-bit integer in a direct value. */
export function wideIntegersOf(placed: PlacedValue): { low: Location; high: Location }[] {
  if (placed.kind === "indirect" || placed.value.layout === undefined) return [];
  const placeOf = (offset: number): Location | undefined => placed.pieces.find((it) => it.offset === offset)?.location;
  return rangesOf(placed.value.layout).flatMap(({ kind, offset, size }) => {
    const [low, high] = [placeOf(offset), placeOf(offset + WORD)];
    return kind !== "opaque" && isWideInteger({ kind, offset, size }) && low && high ? [{ low, high }] : [];
  });
}

/** Half in a register, or on the stack at less than its alignment, as Swift allows on x86-64. */
export function splitsWideInteger(placed: PlacedValue): boolean {
  return wideIntegersOf(placed).some(({ low, high }) =>
    low.kind === "stack" ? low.offset % (2 * WORD) !== 0 : high.kind === "stack",
  );
}

export function hasFloatWithinInteger(placed: PlacedValue): boolean {
  const pieces = placed.kind === "direct" ? placed.pieces : [];
  return pieces.some((piece, index) => endOf(piece) > (pieces[index + 1]?.offset ?? Number.POSITIVE_INFINITY));
}
