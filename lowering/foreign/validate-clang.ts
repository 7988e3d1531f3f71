// clang enforces less than its attribute reference asks for: it lets a context or an error stand anywhere, any
// number of times. What it rejects is an error here; what it only documents is a warning.

import {
  type ForeignDeclaration,
  type ForeignType,
  markerOf,
  type ParameterAttribute,
  type Problem,
  pointeeOf,
} from "./declaration.js";

const CONVENTIONS_ALLOWING: Record<ParameterAttribute, readonly ForeignDeclaration["convention"][]> = {
  swift_indirect_result: ["swiftcall", "swiftasynccall"],
  swift_context: ["swiftcall", "swiftasynccall"],
  // An async function hands its error to its continuation, and has no error register.
  swift_error_result: ["swiftcall"],
  swift_async_context: ["swiftcall", "swiftasynccall", "c"],
};

export function* clangProblems(declaration: ForeignDeclaration): Iterable<Problem> {
  const { convention, arity, parameters, result } = declaration;
  if (convention !== "c" && arity !== "fixed") {
    const advice = arity === "variadic" ? "pass an array" : "write (void) for no parameters";
    yield { severity: "error", message: `a ${convention} function cannot be ${arity}; ${advice}` };
  }
  if (convention === "swiftasynccall" && result.kind !== "void") {
    yield { severity: "warning", message: "an async function returns void, and passes results to its continuation" };
  }
  for (const parameter of parameters.keys()) {
    for (const message of parameterErrors(declaration, parameter)) yield { severity: "error", parameter, message };
    for (const message of parameterWarnings(declaration, parameter)) yield { severity: "warning", parameter, message };
  }
}

function* parameterErrors({ convention, parameters }: ForeignDeclaration, index: number): Iterable<string> {
  const parameter = parameters[index];
  if (parameter === undefined) return;
  const marker = markerOf(parameter.type);
  if (marker !== undefined) yield `${marker.name} is a type of .NET; clang marks a parameter with an attribute`;

  const attributes = [...new Set(parameter.attributes)];
  if (attributes.length > 1) yield `a parameter has one role, but this one has ${attributes.join(" and ")}`;

  for (const attribute of attributes) {
    const conventions = CONVENTIONS_ALLOWING[attribute];
    if (!conventions.includes(convention)) yield `${attribute} needs a ${conventions.join(" or ")} function`;
    yield* typeErrors(attribute, parameter.type);
  }

  const previous = parameters[index - 1]?.attributes ?? [];
  if (attributes.includes("swift_indirect_result") && index > 0 && !previous.includes("swift_indirect_result")) {
    yield "swift_indirect_result parameters must come first, together";
  }
  if (attributes.includes("swift_error_result") && !previous.includes("swift_context")) {
    yield "swift_error_result must directly follow a swift_context parameter; add one even if it is unused";
  }
}

function* typeErrors(attribute: ParameterAttribute, type: ForeignType): Iterable<string> {
  const pointee = pointeeOf(type);
  if (attribute !== "swift_error_result") {
    if (pointee === undefined) yield `${attribute} must be a pointer or a reference`;
  } else if (pointee?.kind !== "pointer") {
    yield "swift_error_result must be the address of a pointer: T ** or T *&";
  } else if (pointee.isConst) {
    yield "swift_error_result cannot point to a const pointer, since the error is stored there";
  }
}

function* parameterWarnings({ convention, parameters }: ForeignDeclaration, index: number): Iterable<string> {
  const has = (at: number, attribute: ParameterAttribute): boolean =>
    parameters[at]?.attributes?.includes(attribute) ?? false;
  const isLast = index === parameters.length - 1;

  for (const attribute of ["swift_context", "swift_error_result", "swift_async_context"] as const) {
    const first = parameters.findIndex((_, at) => has(at, attribute));
    if (has(index, attribute) && first < index) yield `${attribute} has one register, which an earlier parameter takes`;
  }
  if (has(index, "swift_context") && !isLast && !has(index + 1, "swift_error_result")) {
    yield "swift_context should be last, or just before swift_error_result";
  }
  if (has(index, "swift_error_result") && !isLast) yield "swift_error_result should be last";
  if (has(index, "swift_async_context") && convention !== "swiftasynccall") {
    yield "Swift passes swift_async_context only to a swiftasynccall function";
  }
}
