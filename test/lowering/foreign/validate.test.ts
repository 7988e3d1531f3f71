import { describe, expect, test } from "vitest";
import { validateForeignDeclaration } from "../../../lowering/foreign/validate.js";

const scalar = { kind: "scalar" };
const pointerTo = (pointee, isConst = false) => ({ kind: "pointer", pointee, isConst });
const pointer = pointerTo({ kind: "void" });
const plain = { type: scalar };

/** Each problem as "severity at parameter: message". */
function problems(dialect, parameters, rest) {
  const declaration = { convention: "swiftcall", arity: "fixed", result: { kind: "void" }, parameters, ...rest };
  return validateForeignDeclaration(declaration, dialect).map(
    ({ severity, parameter, message }) => `${severity}${parameter === undefined ? "" : ` at ${parameter}`}: ${message}`,
  );
}

describe("clang", () => {
  const marked = (type, ...attributes) => ({ type, attributes });
  const result = marked(pointer, "swift_indirect_result");
  const context = marked(pointer, "swift_context");
  const asyncContext = marked(pointer, "swift_async_context");
  const errorOf = (type) => marked(type, "swift_error_result");
  const error = errorOf(pointerTo(pointer));
  const async = { convention: "swiftasynccall" };

  test.each([
    ["every synchronous role", [result, result, plain, context, error], {}],
    ["an error by reference", [context, errorOf({ kind: "reference", pointee: pointer })], {}],
    ["every async role", [result, asyncContext, plain, context], async],
    ["an attribute repeated", [marked(pointer, "swift_context", "swift_context")], {}],
  ])("accepts %s", (_, parameters, rest) => {
    expect(problems("clang", parameters, rest)).toEqual([]);
  });

  test.each([
    ["error at 0: swift_context must be a pointer", [marked(scalar, "swift_context")], {}],
    ["error at 0: swift_context needs a swiftcall or swiftasynccall function", [context], { convention: "c" }],
    ["error at 0: a parameter has one role", [marked(pointer, "swift_context", "swift_indirect_result")], {}],
    ["error at 0: swift_error_result must directly follow", [error], {}],
    ["error at 0: SwiftSelf is a type of .NET", [{ type: { kind: "marker", name: "SwiftSelf" } }], {}],
    ["error at 1: swift_error_result must be the address of a pointer", [context, errorOf(pointer)], {}],
    [
      "error at 1: swift_error_result cannot point to a const",
      [context, errorOf(pointerTo(pointerTo(scalar, true)))],
      {},
    ],
    ["error at 1: swift_error_result needs a swiftcall function", [context, error], async],
    ["error at 2: swift_indirect_result parameters must come first", [result, plain, result], {}],
    ["error: a swiftcall function cannot be variadic", [plain], { arity: "variadic" }],
    ["error: a swiftasynccall function cannot be unprototyped", [], { ...async, arity: "unprototyped" }],
    ["warning at 0: swift_context should be last", [context, plain], {}],
    ["warning at 1: swift_error_result should be last", [context, error, plain], {}],
    ["warning at 1: swift_async_context has one register", [asyncContext, asyncContext], async],
    ["warning at 0: Swift passes swift_async_context only", [asyncContext], {}],
    ["warning: an async function returns void", [asyncContext], { ...async, result: scalar }],
  ])("%s", (expected, parameters, rest) => {
    expect(problems("clang", parameters, rest)).toEqual([expect.stringContaining(expected)]);
  });
});

describe(".NET", () => {
  const marker = (name, argument) => ({ type: { kind: "marker", name, argument } });
  const self = marker("SwiftSelf");
  const structSelf = marker("SwiftSelf", { kind: "struct" });
  const result = marker("SwiftIndirectResult");
  const error = { type: pointerTo(marker("SwiftError").type) };

  test.each([
    ["markers in any order", [error, self, plain, result], { isCallback: true }],
    ["an error by reference, with no context", [{ type: { kind: "reference", pointee: error.type.pointee } }], {}],
    ["a struct as self", [plain, error, structSelf], {}],
  ])("accepts %s", (_, parameters, rest) => {
    expect(problems("dotnet", parameters, rest)).toEqual([]);
  });

  test.each([
    ["error at 1: a function takes at most one SwiftSelf", [self, structSelf], {}],
    ["error at 2: a function takes at most one SwiftError", [error, plain, error], {}],
    ["error at 1: a function takes at most one SwiftIndirectResult", [result, result], {}],
    ["error at 0: the callee sets SwiftError", [marker("SwiftError")], {}],
    ["error at 0: SwiftSelf must be passed by value", [{ type: pointerTo(self.type) }], {}],
    ["error at 0: a function that takes SwiftIndirectResult must return void", [result], { result: scalar }],
    ["error at 0: SwiftSelf<T> must be the last", [structSelf, plain], {}],
    ["error at 0: the T of SwiftSelf<T> must be a struct", [marker("SwiftSelf", scalar)], {}],
    ["error at 0: a callback cannot take SwiftSelf<T>", [structSelf], { isCallback: true }],
    ["error at 0: CallConvSwift cannot pass a SIMD vector", [{ type: { kind: "vector" } }], {}],
    ["error at 0: swift_context is an attribute of clang", [{ type: pointer, attributes: ["swift_context"] }], {}],
    ["error: .NET has no async Swift convention", [], { convention: "swiftasynccall" }],
    ["error: a .NET declaration of a Swift function cannot be variadic", [plain], { arity: "variadic" }],
    ["warning at 0: without CallConvSwift", [self], { convention: "c" }],
  ])("%s", (expected, parameters, rest) => {
    expect(problems("dotnet", parameters, rest)).toEqual([expect.stringContaining(expected)]);
  });
});
