/** Input that cannot be read or lowered. The message names the cause, and is meant for the user. */
export class Refusal extends Error {
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.name = "Refusal";
    this.line = line;
  }
}
