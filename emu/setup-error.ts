/** Something the run needs is missing or broken. The message says what, and how to get it. */
export class SetupError extends Error {
  constructor(message: string) {
    super(message);
    this.name = "SetupError";
  }
}

/** The code may be fine, but this engine cannot run it. The machine must be replaced by a new one. */
export class EngineLimit extends SetupError {}
