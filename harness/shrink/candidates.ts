import { printType } from "../../lowering/swift/print.js";
import type { Declaration, ParameterSyntax, TypeSyntax } from "../../lowering/swift/syntax.js";
import type { Source } from "../cases/case.js";
import { field, letter, NO_EFFECTS, NO_GENERICS, NONE, named, nominal, PUBLIC, parameter } from "../generate/syntax.js";
import { type Callee, calleeOf, memberOf, replacementsOf, withCallee } from "./callee.js";
import { simplerDeclarations } from "./declarations.js";
import { rewrite, substituted } from "./rewrite.js";
import { DOUBLE, INT, partsOf, simplerLists, simplerTypes, takesAnyType } from "./types.js";

/** Built only when its turn comes. */
export type Candidate = () => Source;

/** Sources that may be simpler, boldest first. Some are not valid Swift, and the caller must weed those out. */
export function candidatesFor(source: Source): Candidate[] {
  const callee = calleeOf(source);
  const { declarations } = source;
  const changing = (changes: readonly Partial<Callee>[]): Candidate[] =>
    changes.map((change) => () => withCallee(source, { ...callee, ...change }));
  const parameterLists = simplerLists(callee.parameters, (item) => simplerParameters(item, declarations));
  const shorter = parameterLists.filter((list) => list.length < callee.parameters.length);
  const results = callee.result ? simplerTypes(callee.result, declarations) : NONE;
  return [
    ...changing([{ parameters: NONE, result: undefined }, { result: undefined }, ...simplerEffects(callee)]),
    ...plainerKinds(source, callee),
    ...changing(shorter.map((parameters) => ({ parameters }))),
    ...lessGeneric(source, callee),
    ...changing(
      [...parameterLists.slice(shorter.length), ...spread(callee.parameters, declarations)].map((parameters) => ({
        parameters,
      })),
    ),
    ...changing(results.map((result) => ({ result }))),
    ...simplerOwners(source),
    ...simplerDeclarations(declarations).map((simpler) => () => ({ ...source, declarations: simpler })),
    ...asPlainStructs(source, callee),
  ];
}

function simplerEffects({ effects, modifiers }: Callee): Partial<Callee>[] {
  const { async, throws } = effects;
  return [
    { effects: NO_EFFECTS },
    { effects: { async } },
    { effects: { async: false, throws } },
    { effects: { async, throws: throws && { keyword: "throws" } } },
    { modifiers: modifiers.filter((modifier) => modifier === "public" || modifier === "convenience") },
  ];
}

function simplerParameters(item: ParameterSyntax, declarations: readonly Declaration[]): ParameterSyntax[] {
  // A closure that is stored somewhere escapes without saying so, and a parameter must say so if it is owned.
  const types = simplerTypes(item.type, declarations).filter(
    (type) => type.kind !== "function" || item.specifiers.length === 0,
  );
  return [
    ...(item.specifiers.length > 0 ? [{ ...item, specifiers: NONE }] : []),
    ...types.map((type) => ({ ...item, type })),
  ];
}

/** With one parameter replaced by its parts, or by scalars that use up as many registers. */
function spread(parameters: readonly ParameterSyntax[], declarations: readonly Declaration[]): ParameterSyntax[][] {
  return parameters.flatMap((item, index) => {
    if (/^(U?Int(8|16|32|64)?|Double|Float|Bool)$/.test(printType(item.type))) return [];
    const scalars = [2, 3, 4].flatMap((count) => [INT, DOUBLE].map((type) => new Array<TypeSyntax>(count).fill(type)));
    const nameOf = (part: number): string => (item.name === "_" ? "_" : `${item.name}_${part}`);
    return [partsOf(item.type, declarations), ...scalars].map((types) =>
      parameters.toSpliced(index, 1, ...types.map((type, part) => parameter(nameOf(part), type))),
    );
  });
}

/** A method in place of any other member, and a free function in place of anything. */
function plainerKinds(source: Source, callee: Callee): Candidate[] {
  const { call } = source;
  const plain: Declaration = { kind: "func", name: "f", attributes: NONE, ...callee };
  const named = callee.parameters.map((item, index) => ({
    ...item,
    label: undefined,
    name: item.name === "_" ? letter(index) : item.name,
  }));
  const free =
    (parameters: readonly ParameterSyntax[], result: TypeSyntax | undefined): Candidate =>
    () => {
      const lifted = {
        ...source,
        call: memberOf(source),
        generics: source.generics.slice(replacementsOf(source).owner.length),
      };
      return withCallee(lifted, { ...callee, modifiers: PUBLIC, parameters, result }, plain);
    };
  if (call.kind !== "extension") return [free(named, callee.result)];
  const { extended } = call;
  const asArgument = (name: string, type: TypeSyntax, ...specifiers: string[]): ParameterSyntax =>
    parameter(name, type, specifiers);
  const value = source.accessor === "set" && callee.result ? [asArgument("value", callee.result, "consuming")] : NONE;
  const modifiers = callee.modifiers.filter((modifier) => modifier !== "convenience");
  return [
    free(named, callee.result),
    free([...named, asArgument("this", extended)], callee.result),
    free([asArgument("this", extended, "inout")], undefined),
    free(named, extended),
    free([...value, ...named], undefined),
    free(
      named.map((item) => ({ ...item, specifiers: ["consuming"] })),
      undefined,
    ),
    () => withCallee(source, { ...callee, modifiers, parameters: [...value, ...named] }, plain),
    () =>
      withCallee(source, { ...callee, modifiers: [...PUBLIC, "mutating"], parameters: NONE, result: undefined }, plain),
  ];
}

function lessGeneric(source: Source, callee: Callee): Candidate[] {
  const { generics } = callee;
  const { owner, own } = replacementsOf(source);
  const candidates: Candidate[] = [];
  const withGenerics =
    (clause: Callee["generics"]): Candidate =>
    () =>
      withCallee(source, { ...callee, generics: clause });
  if (generics.requirements.length > 0) candidates.push(withGenerics({ ...generics, requirements: NONE }));
  generics.parameters.forEach(({ name, constraint }, index) => {
    const replacement = own.get(name) ?? INT;
    candidates.push(() => {
      const concrete = calleeOf({ ...source, call: substituted(source.call, name, replacement) });
      return withCallee(source, { ...concrete, generics });
    });
    const isThrown = callee.effects.throws?.type !== undefined && printType(callee.effects.throws.type) === name;
    if (isThrown || generics.requirements.length > 0) return;
    if (constraint === undefined) candidates.push(...simplerReplacement(source, owner.length + index));
    else {
      const constraints = [undefined, ...(constraint.kind === "composition" ? constraint.members : NONE)];
      candidates.push(
        ...constraints.map((simpler) =>
          withGenerics({ ...generics, parameters: generics.parameters.with(index, { name, constraint: simpler }) }),
        ),
      );
    }
  });
  return candidates;
}

function simplerReplacement(source: Source, index: number): Candidate[] {
  const simpler = simplerTypes(source.generics[index] ?? INT, source.declarations).filter(
    (type) => type.kind !== "function",
  );
  return simpler.map((type) => () => ({ ...source, generics: source.generics.with(index, type) }));
}

/** Simpler generic arguments for the extended type, or a plain struct or class in its place. */
function simplerOwners(source: Source): Candidate[] {
  const { call, declarations } = source;
  if (call.kind !== "extension") return [];
  const { owner } = replacementsOf(source);
  const name = printType(call.extended);
  const extending =
    (declaration: Declaration): Candidate =>
    () => ({
      ...source,
      declarations: [...declarations, declaration],
      call: { ...call, extended: named(FRESH), requirements: NONE },
      generics: source.generics.slice(owner.length),
    });
  const isFree = !declarations.some((it) => "name" in it && it.name === FRESH) && memberOf(source).kind !== "init";
  const aClass: Declaration = { ...plainStruct(0), kind: "class", attributes: NONE, modifiers: [...PUBLIC, "final"] };
  const mutates = calleeOf(source).modifiers.includes("mutating");
  return [
    ...(isFree ? [plainStruct(1), plainStruct(5), ...(mutates ? [] : [aClass])].map(extending) : []),
    ...owner.flatMap((_, index) => (takesAnyType(name, index, declarations) ? simplerReplacement(source, index) : [])),
  ];
}

const FRESH = "S999";

function plainStruct(
  fields: number,
): Extract<Declaration, { kind: "struct" | "enum" | "class" | "actor" | "protocol" }> {
  return {
    ...nominal(
      "struct",
      FRESH,
      Array.from({ length: fields }, (_, index) => field(letter(index), INT)),
    ),
    generics: NO_GENERICS,
  };
}

/** With a struct of integers in place of a parameter's or the result's type, so that like failures end alike. */
function asPlainStructs(source: Source, { parameters, result }: Callee): Candidate[] {
  if (source.declarations.some((it) => "name" in it && it.name === FRESH)) return [];
  const types = new Set([...parameters.map(({ type }) => type), ...(result ? [result] : [])].map(printType));
  types.delete("Int");
  const isType = (node: Declaration | TypeSyntax): node is TypeSyntax => !("modifiers" in node) && !("left" in node);
  return [...types].flatMap((text) =>
    [2, 3, 4, 5].map((fields) => () => ({
      ...source,
      declarations: [...source.declarations, plainStruct(fields)],
      call: rewrite(source.call, (node) => (isType(node) && printType(node) === text ? named(FRESH) : undefined)),
    })),
  );
}
