import type { FieldLayout } from "./layout.js";

/**
 * A value apart from its layout, so that it means the same on every target.
 *
 * - A scalar is its bits.
 * - A struct or tuple lists its fields, but one with a single field is just that field.
 * - A reference, closure or existential names its object. It is `null` when it has none, as a metatype or `nil`.
 */
export type Value = bigint | readonly Value[] | CaseValue | ObjectValue | null;

export interface CaseValue {
  readonly case: string;
  readonly payload?: Value;
  /** The object that holds the payload of an indirect case. */
  readonly box?: number;
}

export interface ObjectValue {
  /** Counts from zero within one call. No object is named twice. */
  readonly object: number;
}

export function isList(value: Value | undefined): value is readonly Value[] {
  return Array.isArray(value);
}

export function isCase(value: Value | undefined): value is CaseValue {
  return typeof value === "object" && value !== null && "case" in value;
}

export function isObject(value: Value | undefined): value is ObjectValue {
  return typeof value === "object" && value !== null && "object" in value;
}

/** `undefined` when the value does not have that many fields. */
export function fieldValue(value: Value | undefined, fields: readonly FieldLayout[], index: number): Value | undefined {
  if (fields.length === 1) return value;
  return isList(value) && value.length === fields.length ? value[index] : undefined;
}
