import type { TypeSyntax } from "../../lowering/swift/syntax.js";
import { type Chooser, type Option, option } from "./chooser.js";
import { named, optional, tuple, written } from "./syntax.js";

/** The declared types that are in reach, by what they can be used for. */
export interface Declared {
  readonly structs: readonly TypeSyntax[];
  readonly enums: readonly TypeSyntax[];
  /** The names of structs and enums with one parameter, `A`. */
  readonly generic: readonly string[];
  /** Those that conform to `P`, `Q`, `Refined` and `Holder`, and of those, the ones whose `X` is `Int8`. */
  readonly conformers: readonly TypeSyntax[];
  readonly holdersOfInt8: readonly TypeSyntax[];
  readonly errors: readonly TypeSyntax[];
}

export interface Scope {
  readonly choose: Chooser;
  readonly declared: Declared;
  /** Generic parameters and their associated types. */
  readonly archetypes: readonly TypeSyntax[];
  readonly depth: number;
  /** There a closure would be wrapped in a thunk, and so would not arrive as the value that was sent. */
  readonly inGenericArgument: boolean;
}

const MAX_DEPTH = 3;

export const INTEGERS = written("Int;Int;Int8;Int8;Int16;Int32;Int32;Int64;UInt;UInt8;UInt16;UInt32;UInt64;Bool;Bool");
export const FLOATS = written("Float;Double");
export const POINTERS = written(`UnsafeRawPointer;UnsafeMutableRawPointer;OpaquePointer;UnsafePointer<Int8>;
  UnsafeMutablePointer<Int32>;UnsafeRawBufferPointer;UnsafeBufferPointer<UInt16>;UnsafeMutableBufferPointer<Int>`);
const CLASSES = written("Node;Node;Base;Derived");
const WIDE = written("Int128;UInt128");
const INTEGER_LANES = written("Int8;UInt8;Int16;UInt16;Int32;UInt32;Int64;UInt64;Int;UInt");
const LANE_COUNTS: [number, ...number[]] = [2, 2, 2, 3, 3, 4, 4, 4, 4, 8, 8, 16, 16, 32, 64];
const CLOSURES = written("() -> Void;(Int) -> Int;(Double, Bool) throws -> Int8;@convention(c) (Int32) -> Int32");
const METATYPES = written("Int.Type;Node.Type;Base.Type;Any.Type;AnyClass;any P.Type;any (P & Q).Type;any Bound.Type");
const EXISTENTIALS =
  written(`Any;any P;any P & Q;any Refined & P;any Sendable;AnyObject;AnyObject;any Bound;any Bound & P;
  any Base & Q;any Error;any Error;any Error & P`);
const LIBRARY = written(`String;String;Character;Substring;StaticString;Unicode.Scalar;[Int];[String: Int8];Set<Int>;
  ContiguousArray<UInt8>;ArraySlice<Int>;Range<Int>;Range<UInt8>;ClosedRange<Int16>;ObjectIdentifier;Duration`);
const UNMANAGED = written("Unmanaged<Node>;Unmanaged<AnyObject>");
const UNINHABITED = written("Never;Nothing");
const [FLOAT16] = written("Float16");
const [FLOAT80] = written("Float80");
const [ANY_ERROR] = written("any Error");

// These two spell the scope out, since V8 is slow to spread an object and then change it.
export function withArchetypes(
  { choose, declared, depth, inGenericArgument }: Scope,
  archetypes: Scope["archetypes"],
): Scope {
  return { choose, declared, archetypes, depth, inGenericArgument };
}

export function atDepth(scope: Scope, depth: number, inGenericArgument = scope.inGenericArgument): Scope {
  const { choose, declared, archetypes } = scope;
  return { choose, declared, archetypes, depth, inGenericArgument };
}

export function randomType(scope: Scope): TypeSyntax {
  return scope.choose.from(TYPES, scope);
}

/** Mostly narrow scalars, which is where fields merge and padding appears. */
export function randomFieldType(scope: Scope): TypeSyntax {
  return scope.choose.percent(45) ? randomScalar(scope.choose) : randomType(scope);
}

export function randomScalar(choose: Chooser): TypeSyntax {
  return choose.one(choose.has("floats") && choose.percent(30) ? FLOATS : INTEGERS);
}

export function randomVector(choose: Chooser): TypeSyntax {
  const floats = choose.has("float16") && choose.percent(20) ? FLOAT16 : choose.one(FLOATS);
  return named(`SIMD${choose.one(LANE_COUNTS)}`, choose.percent(45) ? floats : choose.one(INTEGER_LANES));
}

export function randomGenericArgument(scope: Scope): TypeSyntax {
  const { choose, archetypes } = scope;
  const archetype = choose.percent(50) ? choose.any(archetypes) : undefined;
  return archetype ?? randomFieldType(atDepth(scope, scope.depth + 1, true));
}

function nested(make: (inner: Scope) => TypeSyntax | undefined): (scope: Scope) => TypeSyntax | undefined {
  return (scope) => (scope.depth < MAX_DEPTH ? make(atDepth(scope, scope.depth + 1)) : undefined);
}

function oneOf(types: readonly TypeSyntax[]): (scope: Scope) => TypeSyntax | undefined {
  return ({ choose }) => choose.any(types);
}

function generic(name: string, arity: number): (scope: Scope) => TypeSyntax | undefined {
  return nested((scope) => named(name, ...scope.choose.several(arity, () => randomGenericArgument(scope))));
}

function ofArchetype(
  make: (archetype: TypeSyntax, choose: Chooser) => TypeSyntax,
): (scope: Scope) => TypeSyntax | undefined {
  return ({ choose, archetypes }) => {
    const archetype = choose.any(archetypes);
    return archetype && make(archetype, choose);
  };
}

function randomResult(scope: Scope): TypeSyntax {
  const { choose, declared } = scope;
  const failures = [...declared.errors, ...(choose.has("existentials") ? [ANY_ERROR] : [])];
  const failure = choose.any(choose.has("enums") ? [...failures, UNINHABITED[0]] : failures);
  return failure ? named("Result", randomGenericArgument(scope), failure) : choose.one(LIBRARY);
}

const TYPES: readonly Option<Scope, TypeSyntax>[] = [
  option(40, [], oneOf(INTEGERS)),
  option(18, ["floats"], oneOf(FLOATS)),
  option(6, ["pointers"], oneOf(POINTERS)),
  option(7, ["classes"], oneOf(CLASSES)),
  option(44, ["structs"], ({ choose, declared }) => choose.any(declared.structs)),
  option(10, ["foreign-records"], ({ choose, declared }) => choose.any(declared.structs)),
  option(24, ["enums"], ({ choose, declared }) => choose.any(declared.enums)),
  option(
    9,
    ["tuples"],
    nested((scope) =>
      tuple(scope.choose.several(scope.choose.one([0, 2, 2, 2, 3, 3, 4, 5]), () => randomFieldType(scope))),
    ),
  ),
  option(
    15,
    ["optionals"],
    nested((scope) => optional(randomType(scope))),
  ),
  option(
    2,
    ["optionals"],
    nested((scope) => optional(optional(randomType(scope)))),
  ),
  option(1, ["optionals", "enums"], ({ choose }) => optional(choose.one(UNINHABITED))),
  option(3, ["float16"], () => FLOAT16),
  option(2, ["float80"], () => FLOAT80),
  option(4, ["int128"], oneOf(WIDE)),
  option(6, ["simd"], ({ choose }) => randomVector(choose)),
  option(4, ["closures"], ({ choose, inGenericArgument }) =>
    inGenericArgument ? CLOSURES.at(-1) : choose.one(CLOSURES),
  ),
  option(3, ["metatypes"], oneOf(METATYPES)),
  option(6, ["existentials"], oneOf(EXISTENTIALS)),
  option(1, ["weak-references"], oneOf(UNMANAGED)),
  option(5, ["library-types"], oneOf(LIBRARY)),
  option(1, ["library-types"], nested(randomResult)),
  option(
    36,
    ["generics"],
    ofArchetype((archetype) => archetype),
  ),
  option(
    5,
    ["generics", "metatypes"],
    ofArchetype((instance) => ({ kind: "metatype", instance })),
  ),
  option(
    3,
    ["generics", "library-types"],
    ofArchetype((element) => ({ kind: "array", element })),
  ),
  option(
    2,
    ["generics", "pointers"],
    ofArchetype((pointee) => named("UnsafePointer", pointee)),
  ),
  option(2, ["generics", "structs"], generic("Pair", 2)),
  option(2, ["generics", "enums"], generic("Either", 2)),
  option(2, ["generics", "classes"], generic("Box", 1)),
  option(1, ["generics", "structs", "pointers"], generic("View", 1)),
  option(3, ["generics"], (scope) => {
    const name = scope.choose.any(scope.declared.generic);
    return name === undefined ? undefined : generic(name, 1)(scope);
  }),
];
