import { readElf } from "./elf.js";
import { FileReader } from "./file-reader.js";
import { readMachO } from "./macho.js";
import type { ObjectFile } from "./object-file.js";

export type { ObjectFile } from "./object-file.js";

const ELF_MAGIC = "\x7fELF";
const MACHO_MAGIC = "\xcf\xfa\xed\xfe";

/** Files that get mistaken for an object, by their first bytes. */
const FOREIGN_FORMATS: readonly (readonly [description: string, ...magics: string[]])[] = [
  ["an archive; extract its objects with 'ar x'", "!<arch>\n", "!<thin>\n"],
  ["a universal binary; extract one architecture with 'lipo -thin'", "\xca\xfe\xba\xbe", "\xca\xfe\xba\xbf"],
  ["a 32-bit Mach-O file", "\xce\xfa\xed\xfe", "\xfe\xed\xfa\xce"],
  ["a big-endian Mach-O file", "\xfe\xed\xfa\xcf"],
  ["LLVM bitcode; compile without -flto or -emit-llvm", "BC\xc0\xde", "\xde\xc0\x17\x0b"],
  ["a WebAssembly module", "\0asm"],
  ["a Windows PE executable or library", "MZ\x90\0", "MZx\0", "MZP\0", "MZ\0\0"],
  ["a Windows COFF object", "\x64\x86", "\x64\xaa", "\x41\xa6", "\x4c\x01", "\0\0\xff\xff"],
];

/** Reads a relocatable ELF or Mach-O object. Anything else is an ObjectError that says what it is instead. */
export function readObject(bytes: Uint8Array, name: string): ObjectFile {
  const file = new FileReader(bytes, name);
  if (startsWith(bytes, ELF_MAGIC)) return readElf(file);
  if (startsWith(bytes, MACHO_MAGIC)) return readMachO(file);
  if (bytes.length === 0) return file.refuse("the file is empty");
  const foreign = foreignFormat(bytes);
  return file.refuse(`not an ELF or Mach-O object file${foreign ? `: it is ${foreign}` : ""}`);
}

/** Whether the bytes start like compiled code rather than text. If they will not load, `readObject` says why. */
export function isObjectFile(bytes: Uint8Array): boolean {
  return startsWith(bytes, ELF_MAGIC) || startsWith(bytes, MACHO_MAGIC) || foreignFormat(bytes) !== undefined;
}

function foreignFormat(bytes: Uint8Array): string | undefined {
  return FOREIGN_FORMATS.find(([, ...magics]) => magics.some((magic) => startsWith(bytes, magic)))?.[0];
}

function startsWith(bytes: Uint8Array, magic: string): boolean {
  return String.fromCharCode(...bytes.subarray(0, magic.length)) === magic;
}
