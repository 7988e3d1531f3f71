// Attributes that a program defines: property wrappers, global actors, result builders and macros.

import { Refusal } from "../refusal.js";
import { parseType } from "../swift/parse.js";
import type { Attribute, DeclarationHeader, TypeSyntax, VariableDeclaration } from "../swift/syntax.js";
import { unlessRefused } from "./lazy.js";
import { findOwner } from "./lookup.js";
import type { Type } from "./model.js";
import { resolveType } from "./resolve-type.js";
import { hasAttribute, type NominalScope, type Scope } from "./scope.js";
import { variableType } from "./storage.js";
import { matchingParts } from "./substitute.js";

/** The compiler's own attributes start in lower case or with an underscore, but for these. */
const CAPITALIZED =
  /^(IB[A-Z]\w+|NSManaged|NSCopying|GKInspectable|(NS|UI)ApplicationMain|Sendable|(_Concurrency\.)?MainActor)$/;

export interface Wrapper {
  readonly syntax: TypeSyntax;
  readonly declaration: NominalScope;
  readonly wrappedValue: VariableDeclaration;
}

/** Outermost first. */
export function wrappersOf(header: Pick<DeclarationHeader, "attributes" | "line">, scope: Scope): readonly Wrapper[] {
  return header.attributes.flatMap((attribute) => {
    const custom = findCustom(attribute, scope);
    if (custom === "unknown") {
      throw new Refusal(`unknown attribute '@${attribute.name}' may be a property wrapper or a macro`, header.line);
    }
    if (custom === undefined || !hasAttribute(custom.declaration.syntax, "propertyWrapper")) return [];
    const wrappedValue = custom.declaration.syntax.members.find(
      (each) => "name" in each && each.name === "wrappedValue",
    );
    if (wrappedValue?.kind === "var" || wrappedValue?.kind === "let") return [{ ...custom, wrappedValue }];
    throw new Refusal(`the property wrapper '${attribute.name}' has no 'wrappedValue'`, header.line);
  });
}

export function refuseMacros(header: DeclarationHeader, scope: Scope): void {
  const macro = header.attributes.find((attribute) => findCustom(attribute, scope) === "unknown");
  if (macro !== undefined) throw new Refusal(`'@${macro.name}' may be a macro that adds storage`, header.line);
}

export function wrapperStorage(variable: VariableDeclaration, wrappers: readonly Wrapper[], scope: Scope): Type {
  const [wrapper, ...inner] = wrappers;
  if (wrapper === undefined) return variableType(variable, { scope });
  const { syntax, declaration, wrappedValue } = wrapper;
  const spelledOut = syntax.kind === "named" && syntax.arguments.length > 0;
  if (spelledOut || declaration.syntax.generics.parameters.length === 0) return resolveType(syntax, { scope });
  const bindings = new Map<number, Type>();
  bind(variableType(wrappedValue, { scope: declaration }), wrapperStorage(variable, inner, scope), bindings);
  const given = declaration.parameters.map(({ name }, index) => {
    const type = bindings.get(index);
    if (type !== undefined) return type;
    throw new Refusal(
      `cannot infer '${name}' of the wrapper '${declaration.name}' on '${variable.name}'`,
      variable.line,
    );
  });
  return scope.namespace.types.nominal(declaration, given);
}

function bind(pattern: Type, actual: Type, bindings: Map<number, Type>): void {
  if (pattern.concrete) return;
  if (pattern.kind === "archetype" && pattern.path?.members.length === 0) bindings.set(pattern.path.root, actual);
  for (const [inner, part] of matchingParts(pattern, actual) ?? []) bind(inner, part, bindings);
}

function findCustom({ name }: Attribute, scope: Scope): Omit<Wrapper, "wrappedValue"> | "unknown" | undefined {
  if (CAPITALIZED.test(name)) return undefined;
  const syntax = /^\w+$/.test(name)
    ? ({ kind: "named", name, arguments: [] } as const)
    : unlessRefused(() => parseType(name));
  const declaration = syntax && findOwner(syntax, scope);
  if (syntax !== undefined && declaration?.role === "nominal") return { syntax, declaration };
  return /^_*[a-z]\w*$/.test(name) ? undefined : "unknown";
}
