// What the lowering made of a case. With its features, these say what a run covered, and tell failures apart.

import { registerCount } from "../../lowering/placement/passing.js";
import type { Location, PlacedValue } from "../../lowering/placement/placement.js";
import type { Plan } from "../../lowering/plan.js";
import type { CallValues } from "./case.js";
import { FEATURE_NAMES, type FeatureSet } from "./features.js";

export const TRAIT_NAMES = [
  "stack-arguments",
  "last-argument-register",
  "multi-register-arguments",
  "indirect-arguments",
  "hidden-arguments",
  "context-register",
  "multi-register-results",
  "indirect-results",
  "several-results",
  "four-register-values",
  "five-register-values",
  "thrown",
] as const;

type Trait = (typeof TRAIT_NAMES)[number];

const BITS = Object.fromEntries(TRAIT_NAMES.map((name, index) => [name, 1 << index])) as Record<Trait, number>;

export interface Profile {
  readonly features: FeatureSet;
  /** One bit for each of `TRAIT_NAMES`. */
  readonly traits: number;
}

export const PROFILE_NAMES: readonly string[] = [...TRAIT_NAMES, ...FEATURE_NAMES];

export function namesOf({ features, traits }: Profile): string[] {
  return [
    ...TRAIT_NAMES.filter((_, index) => traits & (1 << index)),
    ...FEATURE_NAMES.filter((_, index) => features & (1 << index)),
  ];
}

export function traitsOf({ placement, signature, call }: Plan, values: CallValues): number {
  const { integerArguments, floatArguments } = call.target.registers;
  const isLast = (location: Location): boolean =>
    location.kind === "register" &&
    (location.name === integerArguments.at(-1) || location.name === floatArguments.at(-1));
  let traits = 0;
  const note = (trait: Trait, present: boolean): void => {
    if (present) traits |= BITS[trait];
  };
  const noteSize = (placed: PlacedValue, multiple: Trait, indirect: Trait): void => {
    note(indirect, placed.kind === "indirect");
    note(multiple, placed.kind === "direct" && placed.pieces.length > 1);
    note("four-register-values", placed.kind === "direct" && registerCount(placed.pieces) === 4);
    note("five-register-values", placed.kind === "indirect" && placed.reason === "it needs 5 registers");
  };
  for (const placed of placement.arguments) {
    noteSize(placed, "multi-register-arguments", "indirect-arguments");
    note("hidden-arguments", placed.value.hidden !== undefined);
    note(
      "last-argument-register",
      placed.kind === "direct" ? placed.pieces.some(({ location }) => isLast(location)) : isLast(placed.address),
    );
  }
  for (const placed of placement.results) noteSize(placed, "multi-register-results", "indirect-results");
  note("stack-arguments", placement.stackSize > 0);
  note("context-register", signature.context !== undefined);
  note("several-results", placement.results.length > 1);
  note("thrown", values.throws);
  return traits;
}

/** Those that a larger case need not share with the small one that it shrinks to. */
export function isIncidental(name: string): boolean {
  return ["last-argument-register", "four-register-values", "five-register-values"].includes(name);
}
