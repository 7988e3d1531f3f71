// Values that C spells rightly and clang passes wrongly. docs/disagreements.md has the cases.

import { WORD } from "../layout/layout.js";
import type { DirectValue, PlacedValue } from "../placement/placement.js";
import { endOf, rangesOf } from "../placement/ranges.js";

export function clangWarnings(placed: PlacedValue): string[] {
  if (placed.kind === "indirect") return [];
  return [
    ...(splitsWideInteger(placed) ? ["clang 18 and later put a 128-bit integer elsewhere"] : []),
    ...(hasFloatWithinInteger(placed) ? ["clang miscompiles a Float16 among the bytes of an integer register"] : []),
  ];
}

/** Half in a register, or on the stack at less than its alignment, as Swift allows on x86-64. */
function splitsWideInteger({ value: { layout }, pieces }: DirectValue): boolean {
  return (layout ? rangesOf(layout) : []).some(({ kind, offset, size }) => {
    const high = pieces.find((piece) => piece.offset === offset + WORD)?.location;
    return kind === "integer" && size > WORD && high?.kind === "stack" && high.offset % size !== WORD;
  });
}

function hasFloatWithinInteger({ pieces }: DirectValue): boolean {
  return pieces.some((piece, index) => endOf(piece) > (pieces[index + 1]?.offset ?? Number.POSITIVE_INFINITY));
}
