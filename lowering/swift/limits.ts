import { Refusal } from "../refusal.js";

/** In bytes before decoding, and in UTF-16 code units after it. */
export const MAX_FILE_SIZE = 64 * 1024 * 1024;

/** Declarations and the types in them, counted together; also brackets, interpolations and `#if` expressions. */
export const MAX_NESTING = 256;

/** Tokens outside bodies, each time that one is looked at. This bounds the memory that the tree takes. */
export const MAX_TOKENS = 16_000_000;

/** A file with more than this is not Swift, and each report costs memory. */
export const MAX_UNREADABLE_DECLARATIONS = 10_000;

export function checkFileSize(size: number): void {
  if (size > MAX_FILE_SIZE) throw new Refusal(`the file is larger than the limit of ${MAX_FILE_SIZE >> 20} MiB`, 1);
}

/** How much text lookahead and error recovery may read again. The bound keeps reading linear on any input. */
export function rereadingAllowance(size: number): number {
  return 16 * size + 1_000_000;
}
