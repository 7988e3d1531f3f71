import { Refusal } from "../refusal.js";

/** How many declarations may each need the next one resolved first. Well within the stack of Node.js. */
const MAX_CHAIN = 200;

/** A step into another declaration takes about this many times the stack of a step into a type's parts. */
const DECLARATION_COST = 3;

let spent = 0;

/** Every recursion that input can make deep passes through here, and is refused before the stack overflows. */
export function nested<T>(step: () => T, cost = 1): T {
  if (spent >= MAX_CHAIN * DECLARATION_COST) {
    throw new Refusal(`types are defined through one another without end, or more than ${MAX_CHAIN} levels deep`);
  }
  spent += cost;
  try {
    return step();
  } finally {
    spent -= cost;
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
      known = { value: nested(compute, DECLARATION_COST) };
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
