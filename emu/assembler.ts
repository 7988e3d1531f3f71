import type { Architecture } from "./architecture.js";
import { type AssembledFile, assembleFile, type FileOptions } from "./assembly/file.js";
import { openEncoder } from "./assembly/keystone.js";
import { type AssembledLines, type Emit, LineAssembler } from "./assembly/lines.js";

export { AssemblyError } from "./assembly/assembly-error.js";
export type { AssembledFile, FileOptions } from "./assembly/file.js";
export type { AssembledLines } from "./assembly/lines.js";

export interface Assembler {
  /**
   * Each line is one instruction (in Intel syntax on x86-64) or a label, `.Lname:`, which a branch may name as its
   * last operand. It may name an import there too, as `@name`. `code` is a view of a larger buffer.
   */
  assemble(lines: readonly string[]): AssembledLines;
  /** The same for the lines that `source` emits, which is far quicker than spelling each one out. */
  write(source: (emit: Emit) => void): AssembledLines;
  /** Assembles a file in the syntax of the GNU and LLVM assemblers, written by hand or by a compiler. */
  assembleFile(text: string, options?: FileOptions): AssembledFile;
}

export async function openAssembler(architecture: Architecture): Promise<Assembler> {
  const encode = await openEncoder(architecture);
  const lineAssembler = new LineAssembler(architecture, encode);
  return {
    assemble: (lines) =>
      lineAssembler.write((emit) => {
        for (const line of lines) emit`${line}`;
      }),
    write: (source) => lineAssembler.write(source),
    assembleFile: (text, options = {}) => assembleFile(architecture, encode, text, options),
  };
}
