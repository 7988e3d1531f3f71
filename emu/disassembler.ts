import type { Capstone } from "capstone-wasm";
import type { Architecture } from "./architecture.js";

export interface DisassembledInstruction {
  readonly address: number;
  readonly size: number;
  readonly text: string;
}

export interface Disassembler {
  /** Covers every byte of `code`, in Intel syntax on x86-64. What is no instruction shows as `.byte` or `.word`. */
  disassemble(code: Uint8Array, address: number): DisassembledInstruction[];
}

type Binding = typeof import("capstone-wasm");

/** The binding copies its input onto WebAssembly's small stack, so long code goes in a piece at a time. */
const WINDOW_SIZE = 1024;

/** Shared, because a second load that overlaps the first replaces the memory under handles already open. */
let binding: Promise<Binding> | undefined;

async function loadBinding(): Promise<Binding> {
  const loaded = await import("capstone-wasm");
  await loaded.loadCapstone();
  return loaded;
}

export async function openDisassembler(architecture: Architecture): Promise<Disassembler> {
  binding ??= loadBinding();
  const { Capstone, Const } = await binding;
  const capstone =
    architecture === "x86_64"
      ? new Capstone(Const.CS_ARCH_X86, Const.CS_MODE_64)
      : new Capstone(Const.CS_ARCH_ARM64, Const.CS_MODE_LITTLE_ENDIAN);

  return {
    disassemble(code, address) {
      const listing: DisassembledInstruction[] = [];
      let offset = 0;
      while (offset < code.length) {
        const window = code.subarray(offset, offset + WINDOW_SIZE);
        for (const line of decode(capstone, window, address + offset) ?? [
          data(architecture, window, address + offset),
        ]) {
          listing.push(line);
          offset += line.size;
        }
      }
      return listing;
    },
  };
}

/** The instructions before the first undecodable one, if there are any. */
function decode(capstone: Capstone, code: Uint8Array, start: number): DisassembledInstruction[] | undefined {
  try {
    return capstone.disasm(code, { address: start }).map(({ address, size, mnemonic, opStr }) => ({
      address: Number(address),
      size,
      text: `${mnemonic} ${opStr}`.trimEnd(),
    }));
  } catch (error) {
    // This is how the binding says that it decoded nothing.
    if (error instanceof Error && error.message.startsWith("Failed to disassemble")) return undefined;
    throw error;
  }
}

function data(architecture: Architecture, code: Uint8Array, address: number): DisassembledInstruction {
  const size = architecture === "arm64" && code.length >= 4 ? 4 : 1;
  const digits = Buffer.from(code.subarray(0, size)).reverse().toString("hex");
  return { address, size, text: `${size === 4 ? ".word" : ".byte"} 0x${digits}` };
}
