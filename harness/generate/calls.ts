import type { AccessorSyntax, Declaration, Effects, TypeSyntax } from "../../lowering/swift/syntax.js";
import type { Source } from "../cases/case.js";
import { type Option, option } from "./chooser.js";
import { type Owner, randomOwner } from "./owners.js";
import { randomEffects, randomSignature, type Signature } from "./signatures.js";
import { NO_EFFECTS, NO_GENERICS, NONE, PUBLIC, parameter, VOID } from "./syntax.js";
import { randomType, type Scope, withArchetypes } from "./types.js";

export type Callable = Pick<Source, "call" | "accessor" | "generics">;

const ANYTHING = { generic: true, specifiers: true };

export function randomCallable(scope: Scope): Callable {
  return scope.choose.from(CALLABLES, scope);
}

function functionOf({ generics, parameters, effects, result }: Signature, modifiers: readonly string[]): Declaration {
  return { kind: "func", name: "f", attributes: NONE, modifiers, generics, parameters, effects, result };
}

function freeFunction(scope: Scope): Callable {
  const signature = randomSignature(scope, ANYTHING);
  return { call: functionOf(signature, PUBLIC), accessor: undefined, generics: signature.replacements };
}

function closure(scope: Scope): Callable {
  const { parameters, effects, result = VOID } = randomSignature(scope, { generic: false, specifiers: true });
  const unnamed = parameters.map(({ type, specifiers }) => parameter("_", type, specifiers));
  const type: TypeSyntax = { kind: "function", attributes: NONE, parameters: unnamed, effects, result };
  const call: Declaration = {
    kind: "typealias",
    name: "F",
    attributes: NONE,
    modifiers: PUBLIC,
    generics: NO_GENERICS,
    type,
  };
  return { call, accessor: undefined, generics: NONE };
}

interface Member {
  readonly declaration: Declaration;
  readonly replacements: readonly TypeSyntax[];
  readonly accessor?: Source["accessor"];
}

function member(make: (owner: Owner, scope: Scope) => Member | undefined): (scope: Scope) => Callable | undefined {
  return (outer) => {
    const owner = randomOwner(outer);
    const made = make(owner, withArchetypes(outer, owner.archetypes));
    if (made === undefined) return undefined;
    const call: Declaration = {
      kind: "extension",
      extended: owner.extended,
      members: [made.declaration],
      attributes: NONE,
      modifiers: NONE,
      inherits: NONE,
      requirements: NONE,
    };
    return { call, accessor: made.accessor, generics: [...owner.replacements, ...made.replacements] };
  };
}

function method({ kind }: Owner, scope: Scope): Member {
  const { choose } = scope;
  const roll = choose.between(0, 99);
  const signature = randomSignature(scope, ANYTHING);
  let modifiers = PUBLIC;
  if (roll < 18 || kind === "namespace") modifiers = [...PUBLIC, "static"];
  else if (roll < 45 && kind === "value" && choose.has("inout")) modifiers = [...PUBLIC, "mutating"];
  else if (roll >= 92 && choose.has("ownership")) modifiers = [...PUBLIC, choose.one(["consuming", "borrowing"])];
  return { declaration: functionOf(signature, modifiers), replacements: signature.replacements };
}

function initializer({ kind }: Owner, scope: Scope): Member | undefined {
  if (kind === "namespace") return undefined;
  const { generics, parameters, effects, replacements } = randomSignature(scope, ANYTHING);
  const modifiers = kind === "class" ? [...PUBLIC, "convenience"] : PUBLIC;
  const failable = scope.choose.has("optionals") && scope.choose.percent(25);
  // A label, so that it cannot be mistaken for an initialiser that the type already has.
  const labelled = parameters.map((it, index) => (index === 0 ? { label: "with", ...it } : it));
  if (labelled.length === 0) return undefined;
  return {
    replacements,
    declaration: {
      kind: "init",
      name: "init",
      attributes: NONE,
      modifiers,
      failable,
      generics,
      parameters: labelled,
      effects,
    },
  };
}

function accessed({ kind }: Owner, scope: Scope): Member {
  const { choose } = scope;
  const modifiers = kind === "namespace" || choose.percent(12) ? [...PUBLIC, "static"] : PUBLIC;
  const mutates = kind === "value" && modifiers === PUBLIC;
  const accessor = (choose.has("inout") || !mutates) && choose.percent(50) ? "set" : "get";
  const named = (name: string, effects: Effects): AccessorSyntax => ({
    name,
    effects,
    attributes: NONE,
    modifiers: NONE,
  });
  const accessors =
    accessor === "set"
      ? [named("get", NO_EFFECTS), named("set", NO_EFFECTS)]
      : [named("get", randomEffects(scope, NONE))];
  const header = { attributes: NONE, modifiers, accessors };
  if (choose.percent(35))
    return {
      accessor,
      replacements: NONE,
      declaration: { ...header, kind: "var", name: "value", type: randomType(scope) },
    };
  const {
    generics,
    parameters,
    result = VOID,
    replacements,
  } = randomSignature(scope, { generic: true, specifiers: false });
  return { accessor, replacements, declaration: { ...header, kind: "subscript", generics, parameters, result } };
}

const CALLABLES: readonly Option<Scope, Callable>[] = [
  option(42, [], freeFunction),
  option(38, ["methods"], member(method)),
  option(7, ["initializers"], member(initializer)),
  option(8, ["accessors"], member(accessed)),
  option(5, ["closure-calls"], closure),
];
