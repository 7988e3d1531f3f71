/** A function as C, C++ or C# declares it in order to call Swift or be called by it, less what no rule looks at. */
export interface ForeignDeclaration {
  /** `swiftcall` is .NET's `CallConvSwift`; `c` is a declaration that names no convention. */
  readonly convention: "swiftcall" | "swiftasynccall" | "c";
  /** C's `f(int, ...)` is variadic and its `f()` is unprototyped. */
  readonly arity: "fixed" | "variadic" | "unprototyped";
  readonly parameters: readonly ForeignParameter[];
  readonly result: ForeignType | VoidType;
  /** Set for a function that Swift calls: in .NET, one marked `UnmanagedCallersOnly`. */
  readonly isCallback?: boolean;
}

/** clang marks a special parameter with an attribute, and .NET with a type. */
export interface ForeignParameter {
  readonly type: ForeignType;
  readonly attributes?: readonly ParameterAttribute[];
}

export type ParameterAttribute =
  "swift_indirect_result" | "swift_context" | "swift_error_result" | "swift_async_context";

export type MarkerName = "SwiftSelf" | "SwiftError" | "SwiftIndirectResult";

export interface VoidType {
  readonly kind: "void";
}

export type ForeignType =
  | { readonly kind: "scalar" | "struct" | "vector" }
  /** `isConst` is said of the pointer itself, as in `void *const`. */
  | { readonly kind: "pointer"; readonly pointee: ForeignType | VoidType; readonly isConst?: boolean }
  /** C++'s `T &` or C#'s `ref T`. */
  | { readonly kind: "reference"; readonly pointee: ForeignType }
  /** One of .NET's marker types. Only `SwiftSelf<T>` has an argument. */
  | { readonly kind: "marker"; readonly name: MarkerName; readonly argument?: ForeignType };

export interface Problem {
  /** An error is refused by the compiler or runtime. A warning is accepted, but is not how Swift makes a call. */
  readonly severity: "error" | "warning";
  /** The index of the parameter at fault, from 0, unless the fault is the whole declaration's. */
  readonly parameter?: number;
  readonly message: string;
}

/** What a pointer or reference points to; undefined for any other type. */
export function pointeeOf(type: ForeignType): ForeignType | VoidType | undefined {
  return type.kind === "pointer" || type.kind === "reference" ? type.pointee : undefined;
}

/** The marker that a type is, or directly points to. */
export function markerOf(type: ForeignType): Extract<ForeignType, { kind: "marker" }> | undefined {
  const marked = pointeeOf(type) ?? type;
  return marked.kind === "marker" ? marked : undefined;
}
