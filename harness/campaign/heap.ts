import { setFlagsFromString } from "node:v8";

/**
 * A campaign keeps some 40 MB alive, and V8 would let garbage pile up to five times that before collecting it.
 * This is for a process of our own: the library leaves its host's heap alone.
 */
export function limitHeapGrowth(): void {
  setFlagsFromString("--heap-growing-percent=50");
}
