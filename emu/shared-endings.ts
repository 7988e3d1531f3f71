// Translating an instruction costs far more than running it, and many pieces of generated code end alike. So a piece
// may jump to where an earlier one ends in the same lines, which Unicorn has already translated.

import type { Architecture } from "./architecture.js";
import { JUMP_SIZE, writeJump } from "./assembly/displacement.js";
import { type AssembledLines, isBranch, type Jump } from "./assembly/lines.js";
import type { Block } from "./engines/engine.js";

const SLOT_BITS = 14;
const SLOTS = 1 << SLOT_BITS;
/** Half full, so that a search is short. */
const CAPACITY = SLOTS / 2;
const GOLDEN_RATIO = 0x9e37_79b1;
/** Most new endings never recur, so one piece adds those back to its last unknown branch, and this many at most. */
const MOST_ADDED = 8;

/** An ending is its first line, and the row of the ending that follows that. */
const ROW = 3;
const LINE = 0;
const REST = 1;
/** Where it was first loaded, as an index in memory. */
const START = 2;
const FREE = 0;
const NO_LINES = -1;

export class SharedEndings {
  readonly #architecture: Architecture;
  readonly #memory: Block;
  readonly #rows = new Int32Array(ROW * SLOTS);
  #size = 0;
  #numbering: object | undefined;

  constructor(architecture: Architecture, memory: Block) {
    this.#architecture = architecture;
    this.#memory = memory;
  }

  /**
   * For code just loaded at index `at`. Puts a jump at the start of its longest known ending, returns that jump, and
   * notes new endings.
   */
  share({ code, offsets, ending, numbering }: AssembledLines, at: number): Jump | undefined {
    if (numbering !== this.#numbering) this.clear();
    this.#numbering = numbering;
    const rows = this.#rows;
    const jumpSize = JUMP_SIZE[this.#architecture];
    const fullAt = Math.min(CAPACITY, this.#size + MOST_ADDED);
    let row = NO_LINES;
    let next = code.length;
    let nextLabel = code.length;
    let from = 0;
    let to = FREE;
    for (let back = 0; back < ending.length; back++) {
      const line = ending[back] ?? 0;
      const offset = offsets[offsets.length - 1 - back] ?? 0;
      const rest = row;
      row = this.#rowOf(line, rest);
      const earlier = rows[row + START] ?? FREE;
      if (earlier === FREE) {
        if (this.#size === fullAt) break;
        this.#add(row, line, rest, at + offset);
        if (isBranch(line)) break;
      } else if (isBranch(line) && offset + jumpSize <= nextLabel) {
        // In place of any other instruction, the jump would add a block for Unicorn to translate.
        from = at + offset;
        to = earlier;
      }
      if (offset === next) nextLabel = offset;
      next = offset;
    }
    if (to === FREE) return undefined;
    writeJump(this.#architecture, this.#memory.view, from, to - from);
    return { end: from + jumpSize - at, destination: to - at, isConditional: false };
  }

  clear(): void {
    this.#rows.fill(FREE);
    this.#size = 0;
  }

  #add(row: number, line: number, rest: number, start: number): void {
    this.#rows[row + LINE] = line;
    this.#rows[row + REST] = rest;
    this.#rows[row + START] = start;
    this.#size++;
  }

  /** The row that has this ending, or else the free one that is to have it. */
  #rowOf(line: number, rest: number): number {
    const rows = this.#rows;
    let slot = Math.imul(Math.imul(line, GOLDEN_RATIO) ^ rest, GOLDEN_RATIO) >>> (32 - SLOT_BITS);
    for (; ; slot = (slot + 1) & (SLOTS - 1)) {
      const row = ROW * slot;
      if (rows[row + START] === FREE || (rows[row + LINE] === line && rows[row + REST] === rest)) return row;
    }
  }
}
