import type { Lookup } from "./expression.js";

/** The bytes of one statement. Their number is known at once, their values only when every symbol has an address. */
export interface Fragment {
  readonly size: number;
  readonly alignment?: number;
  /** The expressions that `emit` evaluates. */
  readonly uses: readonly string[];
  /** The expressions whose values it expects in slots of the global offset table, labelled by `slotName`. */
  readonly slots?: readonly string[];
  /** `lookup(".")` is the fragment's own address. */
  emit(lookup: Lookup): Uint8Array;
}

export function fixedFragment(bytes: Uint8Array): Fragment {
  return { size: bytes.length, uses: [], emit: () => bytes };
}

export function slotName(expression: string): string {
  return `${expression.replace(/"/g, "").trim()}@GOT`;
}
