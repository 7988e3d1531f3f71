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
