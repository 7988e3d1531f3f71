import type { GenericParameterSyntax, RequirementSyntax, TypeSyntax } from "../../lowering/swift/syntax.js";
import { type Option, option } from "./chooser.js";
import { NONE, named, written } from "./syntax.js";
import { INTEGERS, randomGenericArgument, type Scope } from "./types.js";

/** A generic parameter, and a type that meets its constraints. */
export interface GenericChoice {
  readonly parameter: GenericParameterSyntax;
  readonly requirements: readonly RequirementSyntax[];
  /** The parameter itself, and any associated types. */
  readonly archetypes: readonly TypeSyntax[];
  readonly replacement: TypeSyntax;
  readonly isError: boolean;
}

interface Context {
  readonly name: string;
  /** One with no archetypes, since a replacement is concrete. */
  readonly scope: Scope;
}

const [P, HOLDER, ERROR, INT8] = [named("P"), named("Holder"), named("Error"), named("Int8")];
const CONFORMANCES = written("P;P;Q;Refined;P & Q;Q & P;Refined & P");
const CLASS_BOUNDS = written("AnyObject;Bound;Bound & P;AnyObject & Q");
const LIBRARY_BOUNDS = written("Hashable;Equatable;Sendable");
const SUBCLASSES = written("Base;Derived");

export function randomGenericParameter(name: string, scope: Scope): GenericChoice {
  return scope.choose.from(CONSTRAINTS, { name, scope });
}

export function associatedType(base: TypeSyntax): TypeSyntax {
  return { kind: "named", name: "X", arguments: NONE, base };
}

function constrained(
  name: string,
  constraint: TypeSyntax | undefined,
  replacement: TypeSyntax | undefined,
): GenericChoice | undefined {
  const archetypes = constraint === HOLDER ? [named(name), associatedType(named(name))] : [named(name)];
  return (
    replacement && {
      parameter: { name, constraint },
      requirements: NONE,
      archetypes,
      replacement,
      isError: constraint === ERROR,
    }
  );
}

function withWhereClause({ name, scope: { choose, declared } }: Context): GenericChoice | undefined {
  const choice = constrained(name, HOLDER, choose.any(declared.holdersOfInt8));
  const left = associatedType(named(name));
  const requirement = choose.one<RequirementSyntax>([
    { kind: "conforms", left, right: choose.one(CONFORMANCES) },
    { kind: "conforms", left, right: HOLDER },
    { kind: "conforms", left: named(name), right: P },
    { kind: "sameType", left, right: INT8 },
  ]);
  return choice && { ...choice, requirements: [requirement] };
}

const CONSTRAINTS: readonly Option<Context, GenericChoice>[] = [
  option(8, [], ({ name, scope }) => constrained(name, undefined, randomGenericArgument(scope))),
  option(7, [], ({ name, scope: { choose, declared } }) =>
    constrained(name, choose.one(CONFORMANCES), choose.any(declared.conformers)),
  ),
  option(2, [], ({ name, scope: { choose, declared } }) => constrained(name, HOLDER, choose.any(declared.conformers))),
  option(3, [], withWhereClause),
  option(2, [], ({ name, scope: { choose } }) => constrained(name, choose.one(LIBRARY_BOUNDS), choose.one(INTEGERS))),
  option(2, [], ({ name, scope: { choose, declared } }) => constrained(name, ERROR, choose.any(declared.errors))),
  option(4, ["classes"], ({ name, scope: { choose } }) => constrained(name, choose.one(CLASS_BOUNDS), named("Node"))),
  option(2, ["classes"], ({ name, scope: { choose } }) => constrained(name, SUBCLASSES[0], choose.one(SUBCLASSES))),
];
