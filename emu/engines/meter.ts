// Unicorn's own instruction count more than doubles the cost of translating code, and most runs end long before
// their limit. So a limited run starts by counting whole blocks, and is handed over to Unicorn's count only when it
// may be near the limit, or has gone on long enough for the calls into JavaScript to be the greater cost.

import type { Processor } from "./processors.js";

const MAX_BLOCKS = 1000;

export class Meter {
  /** The address at which to hand over. */
  refusedBlock: number | undefined;
  readonly #limit: number;
  readonly #instructionSize: Processor["instructionSize"];
  #blocks = 0;
  #bytes = 0;

  constructor(limit: number, processor: Processor) {
    this.#limit = limit;
    this.#instructionSize = processor.instructionSize;
  }

  /** Whether the block may run. Only its size in bytes is known, which bounds its number of instructions. */
  admit(address: number, size: number): boolean {
    if (this.#blocks >= MAX_BLOCKS || (this.#bytes + size) / this.#instructionSize.min >= this.#limit) {
      this.refusedBlock ??= address;
    }
    if (this.refusedBlock !== undefined) return false;
    this.#blocks++;
    this.#bytes += size;
    return true;
  }

  /** The limit, less the instructions that have certainly run. */
  get remaining(): number {
    return this.#limit - Math.max(this.#blocks, Math.ceil(this.#bytes / this.#instructionSize.max));
  }
}
