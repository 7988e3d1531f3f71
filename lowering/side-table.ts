/** Something remembered about each of many objects, for as long as that object lives. */
export interface SideTable<Key extends object, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): void;
}

class Passthrough {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: a subclass then adds its private field to that object.
    return object;
  }
}

/**
 * Behaves as a `WeakMap`, but keeps the value in a private field of the key. V8's minor collections cannot clear an
 * entry whose value refers to its key, as a layout does to its type, so a `WeakMap` would move every type of every
 * case to the old generation.
 */
export function sideTable<Key extends object, Value>(): SideTable<Key, Value> {
  return class Table extends Passthrough {
    #value: Value | undefined;

    static get(key: Key): Value | undefined {
      return #value in key ? key.#value : undefined;
    }

    static set(key: Key, value: Value): void {
      (#value in key ? key : new Table(key)).#value = value;
    }
  };
}
