import { Refusal } from "../refusal.js";

/** Nested types, aliases of aliases and the like, counted together. Well within the stack of Node.js. */
const MAX_RESOLUTION_DEPTH = 600;

let depth = 0;

/** Every recursion that input can make deep passes through here, and is refused before the stack overflows. */
export function nested<T>(step: () => T): T {
  if (depth >= MAX_RESOLUTION_DEPTH) {
    throw new Refusal(`types are defined through one another more than ${MAX_RESOLUTION_DEPTH} levels deep`);
  }
  depth++;
  try {
    return step();
  } finally {
    depth--;
  }
}

/** Computes on first use. `circular` is the reason to refuse with if the value turns out to need itself. */
export function once<T>(compute: () => T, circular = "a declaration is defined in terms of itself"): () => T {
  let known: { readonly value: T } | undefined;
  let running = false;
  return () => {
    if (known !== undefined) return known.value;
    if (running) throw new Refusal(circular);
    running = true;
    try {
      known = { value: nested(compute) };
      return known.value;
    } finally {
      running = false;
    }
  };
}

export function remembered<Key, Value>(cache: Map<Key, Value>, key: Key, compute: () => Value): Value {
  const known = cache.get(key);
  if (known !== undefined) return known;
  const value = compute();
  cache.set(key, value);
  return value;
}

/** For what may be unknown without harm, such as one of the protocols that a struct adopts. */
export function unlessRefused<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
