// The rules of CallConvSwift as CoreCLR's JIT applies them; most end in an InvalidProgramException.
// Sources: dotnet/designs, proposed/swift-interop.md; dotnet/runtime, pull requests 103576 and 108547.

import { type ForeignDeclaration, type ForeignType, markerOf, type Problem } from "./declaration.js";

export function* dotnetProblems(declaration: ForeignDeclaration): Iterable<Problem> {
  for (const message of declarationErrors(declaration)) yield { severity: "error", message };
  for (const [parameter, { type, attributes = [] }] of declaration.parameters.entries()) {
    const messages = [
      ...attributes.map((attribute) => `${attribute} is an attribute of clang; .NET marks a parameter with a type`),
      ...(type.kind === "vector" ? ["CallConvSwift cannot pass a SIMD vector"] : []),
      ...markerErrors(declaration, parameter, type),
    ];
    for (const message of messages) yield { severity: "error", parameter, message };

    const marker = markerOf(type);
    if (marker !== undefined && declaration.convention === "c") {
      yield { severity: "warning", parameter, message: `without CallConvSwift, ${marker.name} is an ordinary struct` };
    }
  }
}

function* declarationErrors({ convention, arity }: ForeignDeclaration): Iterable<string> {
  if (convention === "swiftasynccall") yield ".NET has no async Swift convention; call a synchronous Swift wrapper";
  if (arity !== "fixed") yield `a .NET declaration of a Swift function cannot be ${arity}`;
}

function* markerErrors(declaration: ForeignDeclaration, index: number, type: ForeignType): Iterable<string> {
  const { convention, parameters, result, isCallback } = declaration;
  const marker = markerOf(type);
  if (marker === undefined || convention === "c") return;
  const { name, argument } = marker;

  const isByValue = type.kind === "marker";
  if (name === "SwiftError" && isByValue) yield "the callee sets SwiftError, so pass SwiftError*, never the value";
  if (name !== "SwiftError" && !isByValue) yield `${name} must be passed by value, not by pointer or reference`;

  if (parameters.slice(0, index).some((earlier) => markerOf(earlier.type)?.name === name)) {
    yield `a function takes at most one ${name}`;
  }
  if (name === "SwiftIndirectResult" && result.kind !== "void") {
    yield "a function that takes SwiftIndirectResult must return void";
  }

  if (argument === undefined) return;
  if (name !== "SwiftSelf") yield `${name} takes no type argument`;
  else if (argument.kind !== "struct") yield "the T of SwiftSelf<T> must be a struct";
  else if (isCallback) yield "a callback cannot take SwiftSelf<T>; its context is a pointer, so use SwiftSelf";
  else if (index < parameters.length - 1) yield "SwiftSelf<T> must be the last parameter, as a direct self is in Swift";
}
