// Parameters, effects and a result: what every kind of function has.

import type { Effects, GenericClause, ParameterSyntax, TypeSyntax } from "../../lowering/swift/syntax.js";
import type { Chooser } from "./chooser.js";
import { type GenericChoice, randomGenericParameter } from "./generic-parameters.js";
import { letter, NO_GENERICS, NONE, named, parameter, tuple } from "./syntax.js";
import { atDepth, FLOATS, INTEGERS, randomFieldType, randomType, type Scope, withArchetypes } from "./types.js";

export interface Signature {
  readonly generics: GenericClause;
  /** For the generic parameters, and then for each `some P`. */
  readonly replacements: readonly TypeSyntax[];
  readonly parameters: readonly ParameterSyntax[];
  readonly effects: Effects;
  readonly result: TypeSyntax | undefined;
}

export interface Limits {
  readonly generic: boolean;
  /** Whether parameters may be `inout`, or state their ownership. */
  readonly specifiers: boolean;
}

/** Peaks where six and eight argument registers run out. */
const PARAMETER_COUNTS: [number, ...number[]] = [
  0, 1, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8, 9, 10, 11, 12, 15, 18, 24,
];
const GENERIC_NAMES = ["T", "U", "V"];
const OWNERSHIPS: [string, ...string[]] = ["consuming", "consuming", "borrowing", "__owned", "__shared", "sending"];
const INOUT = ["inout"];
const ESCAPING = [{ name: "escaping" }];

export function randomSignature(outer: Scope, limits: Limits): Signature {
  const { choose } = outer;
  const generic = limits.generic && choose.has("generics");
  const concrete = withArchetypes(outer, NONE);
  const names = generic && choose.percent(22) ? GENERIC_NAMES.slice(0, choose.one([1, 1, 1, 2, 2, 3])) : NONE;
  const choices = names.map((name) => randomGenericParameter(name, concrete));
  const scope =
    choices.length === 0
      ? outer
      : withArchetypes(outer, [...outer.archetypes, ...choices.flatMap((it) => it.archetypes)]);

  const types = registerFillers(choose);
  for (let left = choose.one(PARAMETER_COUNTS); left > 0; left--) types.push(randomType(scope));
  // Swift wants each generic parameter used in the signature.
  for (const name of names) types.splice(choose.between(0, types.length), 0, useOf(named(name), choose));
  const replacements = choices.map((choice) => choice.replacement);
  const conformer = generic && choose.percent(4) ? choose.any(outer.declared.conformers) : undefined;
  if (conformer) {
    types.splice(choose.between(0, types.length), 0, { kind: "some", constraint: named("P") });
    replacements.push(conformer);
  }

  return {
    generics:
      choices.length === 0
        ? NO_GENERICS
        : { parameters: choices.map((it) => it.parameter), requirements: choices.flatMap((it) => it.requirements) },
    replacements,
    parameters: types.map((type, index) => randomParameter(letter(index), type, choose, limits)),
    effects: randomEffects(scope, choices),
    result: randomResult(scope),
  };
}

/** Now and then, enough scalars that whatever follows meets the last register or two. */
function registerFillers(choose: Chooser): TypeSyntax[] {
  if (!choose.percent(12)) return [];
  const kind = choose.has("floats") && choose.percent(35) ? FLOATS : INTEGERS;
  return choose.several(choose.between(4, 8), () => choose.one(kind));
}

function useOf(archetype: TypeSyntax, choose: Chooser): TypeSyntax {
  const roll = choose.between(0, 9);
  if (roll === 0 && choose.has("metatypes")) return { kind: "metatype", instance: archetype };
  if (roll === 1 && choose.has("classes")) return named("Box", archetype);
  return roll === 2 && choose.has("optionals") ? { kind: "optional", wrapped: archetype } : archetype;
}

function randomParameter(name: string, type: TypeSyntax, choose: Chooser, { specifiers }: Limits): ParameterSyntax {
  const roll = specifiers ? choose.between(0, 99) : 99;
  if (roll < 7 && choose.has("inout")) return parameter(name, type, INOUT);
  const owns = roll >= 7 && roll < 15 && choose.has("ownership");
  const escapes = type.kind === "function" && type.attributes.length === 0 && (owns || choose.percent(60));
  return parameter(name, escapes ? { ...type, attributes: ESCAPING } : type, owns ? [choose.one(OWNERSHIPS)] : NONE);
}

export function randomEffects({ choose, declared }: Scope, choices: readonly GenericChoice[]): Effects {
  const async = choose.has("async") && choose.percent(16);
  const roll = choose.between(0, 99);
  if (roll < 25 && choose.has("throws")) return { async, throws: { keyword: "throws" } };
  const declaredError = choose.any(declared.errors);
  const error = choices.find((it) => it.isError)?.archetypes[0] ?? declaredError;
  const type = roll >= 88 && choose.has("typed-throws") ? error : undefined;
  return type ? { async, throws: { keyword: "throws", type } } : { async };
}

function randomResult(scope: Scope): TypeSyntax | undefined {
  const { choose, declared, archetypes } = scope;
  const roll = choose.between(0, 99);
  if (roll < 10) return undefined;
  if (roll < 35) return (choose.has("structs") && choose.any(declared.structs)) || randomType(scope);
  if (roll >= 55 || !choose.has("tuples")) return randomType(scope);
  const element = (): TypeSyntax =>
    (choose.percent(40) && choose.any(archetypes)) || randomFieldType(atDepth(scope, 1));
  return tuple(choose.several(choose.between(2, 5), element));
}
