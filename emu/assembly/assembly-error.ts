/** Assembly text that cannot be encoded. The message names the line. */
export class AssemblyError extends Error {
  /** Counted from 1. */
  readonly line: number;

  constructor(line: number, text: string, problem: string) {
    super(`line ${line}: ${problem}: ${text.trim()}`);
    this.name = "AssemblyError";
    this.line = line;
  }
}

/** Thrown by code that does not know which line it is working on. */
export class Problem extends Error {}

export function atLine<Result>(where: { readonly line: number; readonly text: string }, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof Problem ? new AssemblyError(where.line, where.text, error.message) : error;
  }
}
