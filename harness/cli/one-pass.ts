import { setFlagsFromString } from "node:v8";

/**
 * For a command that goes over its input once. Left alone, V8 spends more time optimising the reader and the resolver
 * than they take to run, which doubles the processor time for the standard library.
 */
export function tuneForOnePass(): void {
  setFlagsFromString("--no-turbo-inlining");
  // Later versions of V8 have no such flag, and would complain.
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--interrupt-budget=1000000");
}
