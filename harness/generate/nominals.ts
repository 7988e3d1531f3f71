import { FOREIGN_KINDS } from "../../lowering/layout/foreign-records.js";
import type { CaseDeclaration, Declaration, NominalDeclaration, TypeSyntax } from "../../lowering/swift/syntax.js";
import { type Chooser, type Option, option } from "./chooser.js";
import { field, letter, NONE, named, nominal, optional, tuple, VOID, written } from "./syntax.js";
import { FLOATS, INTEGERS, randomFieldType, randomScalar, randomType, randomVector, type Scope } from "./types.js";

/** Peaks where a value crosses from four registers to five. */
const FIELD_COUNTS: [number, ...number[]] = [0, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 5, 5, 6, 8];
/** A byte holds 256 cases, and a `Bool` has 254 extra inhabitants. */
const MANY_CASES: [number, ...number[]] = [127, 129, 254, 255, 256, 257];
const REFERENTS = written("Node;Base;AnyObject;any Bound;any Bound & P");
const WORD_SIZED = written("Int;UInt64;Int;Int64");
const NARROW = written("Int8;UInt8;Bool;Int16;UInt16;Int32;UInt32");
const C_SCALARS = written("Int8;UInt8;Int16;UInt16;Int32;UInt32;Int64");

export function randomStruct(name: string, scope: Scope): NominalDeclaration {
  const { choose } = scope;
  if (choose.percent(18)) return nominal("struct", name, atTheRegisterLimit(choose));
  if (choose.percent(27)) return nominal("struct", name, narrowFields(choose));
  return nominal(
    "struct",
    name,
    choose.several(choose.one(FIELD_COUNTS), (index) => randomField(letter(index), scope)),
  );
}

/** Three to five fields that each take a register, and perhaps a narrow one that leaves tail padding. */
function atTheRegisterLimit(choose: Chooser): Declaration[] {
  const types = choose.several(choose.between(3, 5), () =>
    choose.one(choose.has("floats") && choose.percent(40) ? FLOATS : WORD_SIZED),
  );
  if (choose.percent(50)) types.push(choose.one(INTEGERS));
  return types.map((type, index) => field(letter(index), type));
}

/** Several to a word, so that they merge, leave gaps, and need more registers than their size suggests. */
function narrowFields(choose: Chooser): Declaration[] {
  const floats = choose.has("floats") ? choose.one([0, 25, 60]) : 0;
  const type = (): TypeSyntax => (choose.percent(floats) ? FLOATS[0] : choose.one(NARROW));
  return choose.several(choose.between(2, 8), (index) => field(letter(index), type()));
}

function randomField(name: string, scope: Scope): Declaration {
  const { choose } = scope;
  if (!choose.has("weak-references") || !choose.percent(4)) return field(name, randomFieldType(scope));
  const strength = choose.one(["weak", "weak", "unowned", "unowned(unsafe)"]);
  const referent = choose.one(REFERENTS);
  return field(name, strength === "weak" || choose.percent(30) ? optional(referent) : referent, strength);
}

export function randomEnum(name: string, scope: Scope): NominalDeclaration {
  const payloads = scope.choose.from(ENUM_SHAPES, scope);
  const indirect = (): boolean => scope.choose.has("indirect-enums") && scope.choose.percent(7);
  const cases = payloads.map((payload, index) => enumCase(index, payload, payload.length > 0 && indirect()));
  const itself = named(name, ...scope.archetypes);
  if (indirect()) cases.push(enumCase(cases.length, [randomScalar(scope.choose), itself], true));
  return nominal("enum", name, cases);
}

function enumCase(index: number, types: readonly TypeSyntax[], indirect: boolean): CaseDeclaration {
  const payload = types.length === 0 ? undefined : types.map((type) => ({ type }));
  return { kind: "case", name: letter(index), payload, attributes: NONE, modifiers: indirect ? ["indirect"] : NONE };
}

type Payloads = (readonly TypeSyntax[])[];

function randomPayload(scope: Scope): TypeSyntax[] {
  const { choose } = scope;
  if (choose.percent(6)) return [VOID];
  return choose.several(choose.one([1, 1, 1, 1, 2, 2, 3]), () =>
    choose.percent(70) ? randomType(scope) : randomScalar(choose),
  );
}

/** The empty cases are scattered among the others. */
function shaped(
  payloadCount: (choose: Chooser) => number,
  emptyCounts: [number, ...number[]],
): (scope: Scope) => Payloads {
  return (scope) => {
    const { choose } = scope;
    const cases: Payloads = choose.several(choose.one(emptyCounts), () => NONE);
    for (let left = payloadCount(choose); left > 0; left--)
      cases.splice(choose.between(0, Math.min(cases.length, 4)), 0, randomPayload(scope));
    return cases;
  };
}

/** Payloads that have bits to spare, so that the tag goes among them. */
function withSpareBits({ choose, declared }: Scope): Payloads {
  const spare = [named("Bool"), named("Bool"), ...(choose.has("classes") ? [named("Node"), named("Node")] : [])];
  if (choose.has("existentials")) spare.push(named("AnyObject"));
  const kind = choose.any(choose.percent(25) ? declared.enums : spare) ?? named("Bool");
  const payload = (): TypeSyntax[] => (choose.percent(70) ? [kind] : [kind, randomScalar(choose)]);
  return [...choose.several(choose.between(2, 5), payload), ...choose.several(choose.between(0, 3), () => NONE)];
}

const ENUM_SHAPES: readonly Option<Scope, Payloads>[] = [
  option(
    16,
    [],
    shaped(() => 0, [1, 2, 2, 3, 4, 5, 9]),
  ),
  option(
    6,
    [],
    shaped(() => 1, [0]),
  ),
  option(
    22,
    [],
    shaped(() => 1, [1, 1, 2, 3, 5]),
  ),
  option(
    36,
    [],
    shaped((choose) => choose.between(2, 4), [0, 0, 1, 2, 3]),
  ),
  option(18, [], withSpareBits),
  option(
    1,
    [],
    shaped((choose) => choose.between(0, 2), MANY_CASES),
  ),
];

export function randomForeignRecord(name: string, choose: Chooser, earlier: readonly TypeSyntax[]): NominalDeclaration {
  const kind = choose.one([...FOREIGN_KINDS, "union"]);
  const element = (): TypeSyntax => {
    if (choose.has("simd") && choose.percent(10)) return randomVector(choose);
    return (
      (choose.percent(15) && choose.any(earlier)) ||
      choose.one(choose.has("floats") && choose.percent(45) ? FLOATS : C_SCALARS)
    );
  };
  const members = choose.several(choose.between(1, 4), (index): Declaration => {
    const type = element();
    const stored =
      choose.has("tuples") && choose.percent(25) ? tuple(new Array<TypeSyntax>(choose.between(2, 5)).fill(type)) : type;
    const offset = choose.between(0, 6) * choose.one([1, 2, 4, 4, 8]);
    return {
      ...field(letter(index), stored),
      attributes: kind === "explicit" ? [{ name: "_offset", arguments: `${offset}` }] : NONE,
    };
  });
  const record = nominal("struct", name, members);
  return { ...record, attributes: [...record.attributes, { name: "_foreign", arguments: kind }] };
}
