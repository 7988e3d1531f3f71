/** An object with room for what side tables remember about it. A copy needs notes of its own. */
export interface Annotated {
  readonly notes: unknown[];
}

let tables = 0;

/**
 * Behaves as a `WeakMap`, but keeps the value in the key. V8's minor collections cannot clear an entry whose value
 * refers to its key, as a layout does to its type, so a `WeakMap` would move every type of every case to the old
 * generation.
 */
export class SideTable<Key extends Annotated, Value> {
  readonly #index = tables++;

  get(key: Key): Value | undefined {
    return key.notes[this.#index] as Value | undefined;
  }

  set(key: Key, value: Value): void {
    key.notes[this.#index] = value;
  }
}
