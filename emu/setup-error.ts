/** Something the run needs is missing or broken. The message says what, and how to get it. */
export class SetupError extends Error {
  constructor(message: string) {
    super(message);
    this.name = "SetupError";
  }
}
