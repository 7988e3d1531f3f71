// Assembles generated code. The same lines recur from case to case, so each is encoded once and then only copied.

import type { Architecture } from "../architecture.js";
import { AssemblyError } from "./assembly-error.js";
import { aimBranch, STAND_IN_TARGET } from "./displacement.js";
import { type Encoder, encodeTogether } from "./keystone.js";
import { LineTable, type Operand, type Template } from "./line-table.js";

/** A template tag that adds one line. */
export type Emit = (template: Template, first?: Operand, second?: Operand, third?: Operand, fourth?: Operand) => void;

export interface AssembledLines {
  readonly code: Uint8Array;
  /** Where each line starts in `code`. */
  readonly offsets: readonly number[];
  /** The same for each label. */
  readonly labels: ReadonlyMap<string, number>;
}

const NO_LABELS: ReadonlyMap<string, number> = new Map();
const LABEL = /^\s*(\.L[\w.$]*):\s*$/;
const TARGET = /(?<=[\s,])\.L[\w.$]*(?=\s*$)/;
/** Labels, directives and whatever may be encoded relative to its own address. */
const ENCODED_ALONE = /\.L|^\s*(?:[.jb]|call|loop|[ct]b|adr|(?:ldr|prfm)[^[]*$)/i;
const MAX_BATCH = 256;
/** About 150 bytes each. */
const MAX_CACHED_LINES = 100_000;
const UNENCODED = -1;

/** The label that a line defines, or the one that it branches to. */
interface Link {
  readonly label: string | undefined;
  readonly target: string | undefined;
}

export class LineAssembler {
  readonly #architecture: Architecture;
  readonly #encode: Encoder;
  #table = new LineTable();
  /** Every encoding. The next three say, for each line of the table, where its own is and what it links. */
  #bytes: number[] = [];
  #starts: number[] = [];
  #sizes: number[] = [];
  #links: (Link | undefined)[] = [];
  /** The first `#count` are the lines of the code that is being written. */
  readonly #lines: number[] = [];
  #count = 0;

  constructor(architecture: Architecture, encode: Encoder) {
    this.#architecture = architecture;
    this.#encode = encode;
  }

  write(source: (emit: Emit) => void): AssembledLines {
    if (this.#table.size > MAX_CACHED_LINES) this.#forget();
    this.#count = 0;
    source(this.#emit);
    const lines = this.#lines;
    const offsets = lines.slice(0, this.#count);
    let size = 0;
    let hasLinks = false;
    for (let index = 0; index < offsets.length; index++) {
      const line = lines[index] ?? 0;
      if (this.#sizes[line] === UNENCODED) this.#encodeFrom(index);
      offsets[index] = size;
      size += this.#sizes[line] ?? 0;
      hasLinks ||= this.#links[line] !== undefined;
    }
    // Pooled, which is far quicker than a buffer of its own. Every byte is written below.
    const code = Buffer.allocUnsafe(size);
    const bytes = this.#bytes;
    for (let index = 0, to = 0; index < offsets.length; index++) {
      const line = lines[index] ?? 0;
      let from = this.#starts[line] ?? 0;
      for (const end = to + (this.#sizes[line] ?? 0); to < end; ) code[to++] = bytes[from++] ?? 0;
    }
    return { code, offsets, labels: hasLinks ? this.#link(code, offsets) : NO_LABELS };
  }

  readonly #emit: Emit = (template, first, second, third, fourth) => {
    const line = this.#table.numberOf(template, first, second, third, fourth);
    this.#lines[this.#count++] = line;
    if (line < this.#sizes.length) return;
    this.#starts.push(0);
    this.#sizes.push(UNENCODED);
    this.#links.push(undefined);
  };

  #forget(): void {
    this.#table = new LineTable();
    [this.#bytes, this.#starts, this.#sizes, this.#links] = [[], [], [], []];
  }

  /** New lines come in groups, so the rest of them are encoded along with the first. */
  #encodeFrom(index: number): void {
    const textOf = (line: number): string => this.#table.textOf(line);
    const isBatched = (line: number): boolean => this.#sizes[line] === UNENCODED && !ENCODED_ALONE.test(textOf(line));
    const coming = this.#lines.slice(index, Math.min(this.#count, index + MAX_BATCH));
    const [first = 0] = coming;
    const batch = isBatched(first) ? coming.filter(isBatched) : [];
    const encodings = batch.length > 1 ? encodeTogether(this.#encode, batch.map(textOf)) : undefined;
    for (const [position, bytes] of encodings?.entries() ?? []) this.#keep(batch[position] ?? 0, bytes);
    if (encodings) return;

    const text = textOf(first);
    const [label, target] = [LABEL.exec(text)?.[1], TARGET.exec(text)?.[0]];
    const bytes = label ? new Uint8Array() : this.#encode(text.replace(TARGET, STAND_IN_TARGET[this.#architecture]));
    if (typeof bytes === "string") throw this.#error(index, bytes);
    this.#keep(first, bytes);
    if (label ?? target) this.#links[first] = { label, target };
  }

  #keep(line: number, bytes: Uint8Array): void {
    this.#starts[line] = this.#bytes.length;
    this.#sizes[line] = bytes.length;
    for (const byte of bytes) this.#bytes.push(byte);
  }

  #link(code: Uint8Array, offsets: readonly number[]): Map<string, number> {
    const labels = new Map<string, number>();
    offsets.forEach((offset, index) => {
      const label = this.#links[this.#lines[index] ?? 0]?.label;
      if (label === undefined) return;
      if (labels.has(label)) throw this.#error(index, "label defined twice");
      labels.set(label, offset);
    });
    offsets.forEach((start, index) => {
      const target = this.#links[this.#lines[index] ?? 0]?.target;
      if (target === undefined) return;
      const destination = labels.get(target);
      if (destination === undefined) throw this.#error(index, `undefined label '${target}'`);
      if (!aimBranch(this.#architecture, code.subarray(start, offsets[index + 1]), destination - start)) {
        throw this.#error(index, "not a branch that can reach this label");
      }
    });
    return labels;
  }

  #error(index: number, problem: string): AssemblyError {
    return new AssemblyError(index + 1, this.#table.textOf(this.#lines[index] ?? 0), problem);
  }
}
