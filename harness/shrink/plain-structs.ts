// Plain structs in place of whatever a case has, so that failures with one cause shrink to one case.

import { printType } from "../../lowering/swift/print.js";
import type { Declaration, NominalDeclaration, TypeSyntax } from "../../lowering/swift/syntax.js";
import type { Source } from "../cases/case.js";
import { rewrite, substituted } from "../cases/rewrite.js";
import { field, letter, NO_EFFECTS, NO_GENERICS, NONE, named, nominal, PUBLIC, parameter } from "../generate/syntax.js";
import type { Callee } from "./callee.js";
import type { Candidate } from "./candidates.js";
import { DOUBLE, declarationNamed, INT } from "./types.js";

export const FRESH = "S999";

const INT8 = named("Int8");

/** In and past four registers, with and without tail padding. */
const PLAIN_FIELDS = [
  ints(2),
  ints(3),
  ints(4),
  ints(5),
  [INT, INT8],
  [...ints(4), INT8],
  [INT, DOUBLE],
  ints(5).fill(named("Float")),
];

export function ints(count: number): TypeSyntax[] {
  return new Array<TypeSyntax>(count).fill(INT);
}

export function plainStruct(types: readonly TypeSyntax[]): NominalDeclaration {
  return nominal(
    "struct",
    FRESH,
    types.map((type, index) => field(letter(index), type)),
  );
}

export const PLAIN_CLASS: NominalDeclaration = {
  ...plainStruct([]),
  kind: "class",
  attributes: NONE,
  modifiers: [...PUBLIC, "final"],
};

export function hasFresh({ declarations }: Source): boolean {
  return declarations.some((it) => "name" in it && it.name === FRESH);
}

/** With a plain struct or class in place of a parameter's or the result's type. */
export function asPlainStructs(source: Source, { parameters, result }: Callee): Candidate[] {
  if (hasFresh(source)) return [];
  const types = new Map(
    [...parameters.map(({ type }) => type), ...(result ? [result] : [])].map((type) => [printType(type), type]),
  );
  types.delete("Int");
  const isType = (node: Declaration | TypeSyntax): node is TypeSyntax => !("modifiers" in node) && !("left" in node);
  return [...types].flatMap(([text, type]) =>
    [...PLAIN_FIELDS.map(plainStruct), PLAIN_CLASS, ...specialized(type, source)].map((declaration) => () => ({
      ...source,
      declarations: [...source.declarations, declaration],
      call: rewrite(source.call, (node) => (isType(node) && printType(node) === text ? named(FRESH) : undefined)),
    })),
  );
}

/** An instance of a generic struct or enum, as a type that is not generic. */
function specialized(type: TypeSyntax, { declarations }: Source): NominalDeclaration[] {
  const generic =
    type.kind === "named" && type.arguments.length > 0 ? declarationNamed(type.name, declarations) : undefined;
  if (type.kind !== "named" || generic === undefined) return [];
  const concrete = generic.generics.parameters.reduce(
    (it, { name }, index) => substituted(it, name, type.arguments[index] ?? INT),
    generic,
  );
  return [{ ...concrete, name: FRESH, generics: NO_GENERICS }];
}

const PLAIN_FUNCTION = {
  kind: "func",
  name: "f",
  attributes: NONE,
  modifiers: PUBLIC,
  generics: NO_GENERICS,
  effects: NO_EFFECTS,
} as const;

/** Free functions that owe nothing to this source, for a failure that hardly depends on it. */
export function plainFunctions(source: Source): Candidate[] {
  const type = named(FRESH);
  const calls: Declaration[] = [
    { ...PLAIN_FUNCTION, parameters: NONE, result: type },
    { ...PLAIN_FUNCTION, parameters: [parameter("a", type)] },
  ];
  return calls.flatMap((call) =>
    PLAIN_FIELDS.map((fields) => () => ({
      ...source,
      declarations: [plainStruct(fields)],
      call,
      accessor: undefined,
      generics: NONE,
    })),
  );
}

/** One past the integer registers of any target. */
const MOST_FILLERS = 9;

/** Integers in place of whatever uses up the registers: on their own, or before the last parameter or two. */
export function afterFillers(source: Source, callee: Callee): Candidate[] {
  const { parameters, effects } = callee;
  const tails = [NONE, parameters.slice(-1), parameters.slice(-2)].slice(0, parameters.length + 1);
  return tails.flatMap((tail) =>
    Array.from({ length: MOST_FILLERS }, (_, index) => () => {
      const types = [...ints(index + 1), ...tail.map(({ type }) => type)];
      const list = types.map((type, position) => parameter(letter(position), type));
      const call: Declaration = { ...PLAIN_FUNCTION, effects, parameters: list };
      return { ...source, call, accessor: undefined, generics: NONE };
    }),
  );
}
