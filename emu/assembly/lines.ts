// Assembles generated code. The same lines recur from case to case, so each is encoded once and then only copied.

import type { Architecture } from "../architecture.js";
import { AssemblyError } from "./assembly-error.js";
import { aimBranch, STAND_IN_TARGET } from "./displacement.js";
import { type Encoder, encodeTogether } from "./keystone.js";
import { type Line, LineCache, type Operand, type Template, textOf } from "./line-cache.js";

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

export class LineAssembler {
  readonly #architecture: Architecture;
  readonly #encode: Encoder;
  #cache = new LineCache();
  /** The first `#count` are those of the code that is being written. */
  readonly #lines: Line[] = [];
  #count = 0;

  constructor(architecture: Architecture, encode: Encoder) {
    this.#architecture = architecture;
    this.#encode = encode;
  }

  write(source: (emit: Emit) => void): AssembledLines {
    if (this.#cache.size > MAX_CACHED_LINES) this.#cache = new LineCache();
    this.#count = 0;
    source(this.#emit);
    const lines = this.#lines.slice(0, this.#count);
    let size = 0;
    let hasLabels = false;
    const offsets = lines.map((line, index) => {
      const offset = size;
      size += (line.bytes ?? this.#encodeMiss(line, lines, index)).length;
      hasLabels ||= line.label !== undefined || line.target !== undefined;
      return offset;
    });
    // Pooled, which is far quicker than a buffer of its own. Every byte is written below.
    const code = Buffer.allocUnsafe(size);
    let end = 0;
    for (const { bytes = "" } of lines) {
      for (let index = 0; index < bytes.length; index++) code[end++] = bytes.charCodeAt(index);
    }
    return { code, offsets, labels: hasLabels ? this.#link(lines, code, offsets) : NO_LABELS };
  }

  readonly #emit: Emit = (template, first = "", second = "", third = "", fourth = "") => {
    this.#lines[this.#count++] = this.#cache.find(template, first, second, third, fourth);
  };

  /** New lines come in groups, so the rest of them are encoded along with the first. */
  #encodeMiss(line: Line, lines: readonly Line[], index: number): string {
    const isBatched = (it: Line): boolean => it.bytes === undefined && !ENCODED_ALONE.test(textOf(it));
    const batch = isBatched(line) ? lines.slice(index, index + MAX_BATCH).filter(isBatched) : [];
    const encodings = batch.length > 1 ? encodeTogether(this.#encode, batch.map(textOf)) : undefined;
    for (const [position, member] of batch.entries()) member.bytes = encodings?.[position];
    return line.bytes ?? this.#encodeAlone(line, index);
  }

  #encodeAlone(line: Line, index: number): string {
    const text = textOf(line);
    line.label = LABEL.exec(text)?.[1];
    line.target = TARGET.exec(text)?.[0];
    const bytes = line.label ? [] : this.#encode(text.replace(TARGET, STAND_IN_TARGET[this.#architecture]));
    if (typeof bytes === "string") throw new AssemblyError(index + 1, text, bytes);
    line.bytes = Buffer.from(bytes).toString("latin1");
    return line.bytes;
  }

  #link(lines: readonly Line[], code: Uint8Array, offsets: readonly number[]): Map<string, number> {
    const labels = new Map<string, number>();
    lines.forEach((line, index) => {
      if (line.label === undefined) return;
      if (labels.has(line.label)) throw new AssemblyError(index + 1, textOf(line), "label defined twice");
      labels.set(line.label, offsets[index] ?? 0);
    });
    lines.forEach((line, index) => {
      if (line.target === undefined) return;
      const start = offsets[index] ?? 0;
      const destination = labels.get(line.target);
      if (destination === undefined) {
        throw new AssemblyError(index + 1, textOf(line), `undefined label '${line.target}'`);
      }
      if (!aimBranch(this.#architecture, code.subarray(start, offsets[index + 1]), destination - start)) {
        throw new AssemblyError(index + 1, textOf(line), "not a branch that can reach this label");
      }
    });
    return labels;
  }
}
