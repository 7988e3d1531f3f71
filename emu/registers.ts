import type { Architecture } from "./architecture.js";

interface Slot {
  readonly offset: number;
  readonly size: number;
}

interface Layout {
  readonly names: readonly string[];
  readonly slots: ReadonlyMap<string, Slot>;
  readonly size: number;
}

const WORD = 8;
const VECTOR = 16;
const TWO_TO_32 = 2 ** 32;

function numbered(prefix: string, first: number, last: number): readonly string[] {
  return Array.from({ length: last - first + 1 }, (_, index) => `${prefix}${first + index}`);
}

function layOut(...groups: readonly (readonly [names: readonly string[], size: number])[]): Layout {
  const slots = new Map<string, Slot>();
  let offset = 0;
  for (const [names, size] of groups) {
    for (const name of names) {
      slots.set(name, { offset, size });
      offset += size;
    }
  }
  return { names: [...slots.keys()], slots, size: offset };
}

const LAYOUTS: Readonly<Record<Architecture, Layout>> = {
  // A run reports st0 to st3 (10 bytes each) and fpdepth, the number of x87 registers in use, but never reads them.
  x86_64: layOut(
    [["rax", "rbx", "rcx", "rdx", "rsi", "rdi", "rbp", "rsp", ...numbered("r", 8, 15)], WORD],
    [numbered("xmm", 0, 15), VECTOR],
    [["pc", "flags"], WORD],
    [numbered("st", 0, 3), VECTOR],
    [["fpdepth"], WORD],
  ),
  arm64: layOut([[...numbered("x", 0, 30), "sp"], WORD], [numbered("v", 0, 31), VECTOR], [["pc", "flags"], WORD]),
};

export function registerNames(architecture: Architecture): readonly string[] {
  return LAYOUTS[architecture].names;
}

/** Every register of one processor, little-endian, in one buffer. */
export class RegisterFile {
  readonly architecture: Architecture;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly #slots: ReadonlyMap<string, Slot>;

  constructor(architecture: Architecture) {
    this.architecture = architecture;
    this.#slots = LAYOUTS[architecture].slots;
    this.bytes = new Uint8Array(LAYOUTS[architecture].size);
    this.view = new DataView(this.bytes.buffer);
  }

  offsetOf(name: string): number {
    return this.#slot(name).offset;
  }

  sizeOf(name: string): number {
    return this.#slot(name).size;
  }

  get(name: string): bigint {
    const { offset, size } = this.#slot(name);
    const low = this.view.getBigUint64(offset, true);
    return size === WORD ? low : low | (this.view.getBigUint64(offset + WORD, true) << 64n);
  }

  set(name: string, value: bigint): void {
    const { offset, size } = this.#slot(name);
    this.view.setBigUint64(offset, value, true);
    if (size === VECTOR) this.view.setBigUint64(offset + WORD, value >> 64n, true);
  }

  /** The low 64 bits as a number, which is inexact above 2^53. */
  address(name: string): number {
    const { offset } = this.#slot(name);
    return this.view.getUint32(offset, true) + this.view.getUint32(offset + 4, true) * TWO_TO_32;
  }

  setAddress(name: string, value: number): void {
    const { offset } = this.#slot(name);
    this.view.setUint32(offset, value >>> 0, true);
    this.view.setUint32(offset + 4, Math.floor(value / TWO_TO_32), true);
  }

  /** Whether the two files agree in the 64 bits at `offset`. */
  hasWordOf({ view }: RegisterFile, offset: number): boolean {
    return (
      this.view.getInt32(offset) === view.getInt32(offset) &&
      this.view.getInt32(offset + 4) === view.getInt32(offset + 4)
    );
  }

  copyFrom(other: RegisterFile): void {
    this.bytes.set(other.bytes);
  }

  clone(): RegisterFile {
    const copy = new RegisterFile(this.architecture);
    copy.copyFrom(this);
    return copy;
  }

  #slot(name: string): Slot {
    const slot = this.#slots.get(name);
    if (slot === undefined) throw new RangeError(`${this.architecture} has no register '${name}'`);
    return slot;
  }
}
