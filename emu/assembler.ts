import type { Architecture } from "./architecture.js";
import { openEncoder } from "./assembly/keystone.js";
import { type AssembledLines, LineAssembler } from "./assembly/lines.js";

export { AssemblyError } from "./assembly/assembly-error.js";
export type { AssembledLines } from "./assembly/lines.js";

export interface Assembler {
  /**
   * Each line is one instruction (in Intel syntax on x86-64) or a label, `.Lname:`, which a branch may name as its
   * last operand. `code` may be a view of a larger buffer.
   */
  assemble(lines: readonly string[]): AssembledLines;
}

export async function openAssembler(architecture: Architecture): Promise<Assembler> {
  const encode = await openEncoder(architecture);
  const lineAssembler = new LineAssembler(architecture, encode);
  return { assemble: (lines) => lineAssembler.assemble(lines) };
}
