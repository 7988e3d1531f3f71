// Assembles generated code. The same lines recur from case to case, so each is encoded once and then only copied.

import type { Architecture } from "../architecture.js";
import { AssemblyError } from "./assembly-error.js";
import { aimBranch, STAND_IN_TARGET } from "./displacement.js";
import { type Encoder, encodeTogether } from "./keystone.js";

export interface AssembledLines {
  readonly code: Uint8Array;
  /** Where each line starts in `code`. */
  readonly offsets: readonly number[];
}

interface EncodedLine {
  readonly bytes: readonly number[];
  /** The label that the line defines. */
  readonly label: string | undefined;
  /** The label that it branches to. */
  readonly target: string | undefined;
}

const LABEL = /^\s*(\.L[\w.$]*):\s*$/;
const TARGET = /(?<=[\s,])\.L[\w.$]*(?=\s*$)/;
/** Labels, directives and whatever may be encoded relative to its own address. */
const ENCODED_ALONE = /\.L|^\s*(?:[.jb]|call|loop|[ct]b|adr|(?:ldr|prfm)[^[]*$)/i;
const MAX_BATCH = 256;
/** A few hundred bytes each. */
const MAX_CACHED_LINES = 100_000;

export class LineAssembler {
  readonly #architecture: Architecture;
  readonly #encode: Encoder;
  readonly #cache = new Map<string, EncodedLine>();

  constructor(architecture: Architecture, encode: Encoder) {
    this.#architecture = architecture;
    this.#encode = encode;
  }

  assemble(lines: readonly string[]): AssembledLines {
    if (this.#cache.size > MAX_CACHED_LINES) this.#cache.clear();
    const encoded = lines.map((line, index) => this.#cache.get(line) ?? this.#encodeMiss(lines, index));
    const offsets: number[] = [];
    let size = 0;
    let hasLabels = false;
    for (const { bytes, label, target } of encoded) {
      offsets.push(size);
      size += bytes.length;
      hasLabels ||= label !== undefined || target !== undefined;
    }
    // Pooled, which is far quicker than a buffer of its own. Every byte is written below.
    const pooled = Buffer.allocUnsafe(size);
    const code = new Uint8Array(pooled.buffer, pooled.byteOffset, size);
    let end = 0;
    for (const { bytes } of encoded) {
      for (let index = 0; index < bytes.length; index++) code[end++] = bytes[index] ?? 0;
    }
    if (hasLabels) this.#link(lines, encoded, { code, offsets });
    return { code, offsets };
  }

  /** New lines come in groups, so the rest of them are encoded along with the first. */
  #encodeMiss(lines: readonly string[], index: number): EncodedLine {
    const line = lines[index] ?? "";
    if (!ENCODED_ALONE.test(line)) {
      const batch = lines.slice(index, index + MAX_BATCH).filter((l) => !this.#cache.has(l) && !ENCODED_ALONE.test(l));
      encodeTogether(this.#encode, batch)?.forEach((bytes, position) => {
        this.#cache.set(batch[position] ?? "", { bytes: [...bytes], label: undefined, target: undefined });
      });
    }
    return this.#cache.get(line) ?? this.#encodeLine(line, index);
  }

  #encodeLine(line: string, index: number): EncodedLine {
    const label = LABEL.exec(line)?.[1];
    const target = TARGET.exec(line)?.[0];
    const bytes = label === undefined ? this.#encode(line.replace(TARGET, STAND_IN_TARGET[this.#architecture])) : [];
    if (typeof bytes === "string") throw new AssemblyError(index + 1, line, bytes);
    const encoded = { bytes: [...bytes], label, target };
    this.#cache.set(line, encoded);
    return encoded;
  }

  #link(lines: readonly string[], encoded: readonly EncodedLine[], { code, offsets }: AssembledLines): void {
    const failure = (index: number, problem: string): Error =>
      new AssemblyError(index + 1, lines[index] ?? "", problem);
    const labels = new Map<string, number | undefined>();
    encoded.forEach(({ label }, index) => {
      if (label === undefined) return;
      if (labels.has(label)) throw failure(index, "label defined twice");
      labels.set(label, offsets[index]);
    });
    encoded.forEach(({ bytes, target }, index) => {
      if (target === undefined) return;
      const start = offsets[index] ?? 0;
      const destination = labels.get(target);
      if (destination === undefined) throw failure(index, `undefined label '${target}'`);
      if (!aimBranch(this.#architecture, code.subarray(start, start + bytes.length), destination - start)) {
        throw failure(index, "not a branch that can reach this label");
      }
    });
  }
}
