// The faults of docs/disagreements.md, each with the cases that it can explain.

import type { Role, Violation } from "../../../harness/checks/violation.js";
import type { Compiler } from "../../../harness/compilers/toolchain/compiler.js";
import { foreignKindOf } from "../../../lowering/layout/foreign-records.js";
import type { DirectValue, Piece, PlacedValue } from "../../../lowering/placement/placement.js";
import { endOf, rangesOf } from "../../../lowering/placement/ranges.js";
import type { Plan } from "../../../lowering/plan.js";

export interface Failure {
  readonly compiler: Compiler;
  /** The side that clang compiled. */
  readonly role: Role;
  readonly plan: Plan;
  readonly violation: Violation;
}

export const KNOWN_FAULTS: Readonly<Record<string, (failure: Failure) => boolean>> = {
  "x86-async-stack": ({ compiler, plan: { call, signature, placement } }) =>
    major(compiler) === 22 &&
    call.target.architecture === "x86_64" &&
    signature.async &&
    placement.stackSize + placement.resultStackSize > 0,

  "x86-int128": ({ compiler, plan }) =>
    major(compiler) >= 18 &&
    plan.call.target.architecture === "x86_64" &&
    [...plan.placement.arguments, ...(plan.signature.async ? plan.placement.results : [])]
      .flatMap(wideIntegersOf)
      .some(({ location }) => (location.kind === "stack" ? location.offset % 16 !== 0 : location.name === "r9")),

  "global-isel-int128": ({ compiler, role, plan: { call, signature, placement } }) =>
    call.target.architecture === "arm64" &&
    (!optimizes(compiler) || compiler.flags.includes("-fglobal-isel")) &&
    // Up to 16 a synchronous call is hit too, once the optimiser has made it a tail call.
    (signature.async || (major(compiler) <= 16 && optimizes(compiler) && role === "caller")) &&
    (role === "caller" ? placement.arguments : placement.results).flatMap(wideIntegersOf).length > 0,

  "error-select": ({ compiler, role, plan, violation }) =>
    major(compiler) < 15 &&
    optimizes(compiler) &&
    role === "callee" &&
    plan.placement.error !== undefined &&
    violation.message.endsWith("read of unmapped address 0x0."),

  "vector-in-union": ({ compiler, plan }) => major(compiler) < 18 && valuesOf(plan).some(overlapsVector),

  "float16-in-integer": ({ plan }) => valuesOf(plan).filter(isDirect).some(hasOverlappingPieces),

  "record-overrun": ({ plan }) => valuesOf(plan).filter(isDirect).some(overrunsRecord),
};

export function knownFaultOf(failure: Failure): string | undefined {
  return Object.entries(KNOWN_FAULTS).find(([, explains]) => explains(failure))?.[0];
}

function major({ version }: Compiler): number {
  return Number.parseInt(version, 10);
}

function optimizes({ flags }: Compiler): boolean {
  return flags.some((flag) => /^-O[^0]/.test(flag));
}

function valuesOf({ placement }: Plan): PlacedValue[] {
  return [...placement.arguments, ...placement.results].filter(({ value }) => value.indirect === undefined);
}

function isDirect(placed: PlacedValue): placed is DirectValue {
  return placed.kind === "direct";
}

/** The low half of each 128-bit integer. */
function wideIntegersOf(placed: PlacedValue): Piece[] {
  if (placed.kind === "indirect" || placed.value.layout === undefined) return [];
  const wide = rangesOf(placed.value.layout).filter(({ kind, size }) => kind === "integer" && size === 16);
  return placed.pieces.filter((piece) => wide.some(({ offset }) => offset === piece.offset));
}

function overlapsVector({ value: { layout } }: PlacedValue): boolean {
  const ranges = layout ? rangesOf(layout) : [];
  return ranges.some(
    (vector) =>
      vector.kind === "vector" &&
      ranges.some((other) => other !== vector && other.offset < endOf(vector) && vector.offset < endOf(other)),
  );
}

function hasOverlappingPieces({ pieces }: DirectValue): boolean {
  return pieces.some((piece, index) => endOf(piece) > (pieces[index + 1]?.offset ?? Number.POSITIVE_INFINITY));
}

function overrunsRecord({ value: { layout }, pieces }: DirectValue): boolean {
  if (layout?.type?.kind !== "nominal" || !foreignKindOf(layout.type.declaration.syntax)) return false;
  return pieces.some(({ offset, size }) => offset + size > layout.size);
}
