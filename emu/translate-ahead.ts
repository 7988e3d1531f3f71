// Unicorn's translator and the harness's checks each fill the processor's instruction cache. Translating a whole batch
// before any of it runs keeps them from evicting each other in every case.

import type { Jump } from "./assembly/lines.js";

/** The way that a run is expected to take through a piece of code. A wrong guess costs only time. */
export interface Route {
  readonly address: number;
  readonly size: number;
  /** Where two end at one offset, the first counts. Any other branch is taken to come back, as a call does. */
  readonly jumps: readonly Jump[];
  readonly takesConditionals: boolean;
}

/** `translate` returns the size of the block at an address. The walk ends after a jump backwards, as to a shared ending. */
export function translateAlong(
  { address, size, jumps, takesConditionals }: Route,
  translate: (address: number) => number,
): void {
  for (let offset = 0; offset < size; ) {
    const end = offset + translate(address + offset);
    if (end === offset) return;
    const jump = jumps.find((it) => it.end === end);
    offset = jump && (takesConditionals || !jump.isConditional) ? jump.destination : end;
    if (offset < end) return void translate(address + offset);
  }
}
