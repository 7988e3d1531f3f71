// In the body of `Outer.Inner`, `Sibling` can mean `Outer.Sibling`. In an extension of `Outer.Inner` it cannot.

import { printType } from "../../lowering/swift/print.js";
import type { Declaration, TypeSyntax } from "../../lowering/swift/syntax.js";
import { rewrite } from "./rewrite.js";

export interface Enclosing {
  readonly type: TypeSyntax;
  readonly declaration: Extract<Declaration, { members: unknown }>;
}

/** Qualifies each name that `member` takes from an outer type. `enclosing` runs from its own type outwards. */
export function withOuterNames(
  member: Declaration,
  enclosing: readonly Enclosing[],
  file: readonly Declaration[],
): Declaration {
  if (enclosing.length < 2) return member;
  return rewrite(member, (node) => {
    if (node.kind !== "named" || node.base || node.module || hasParameter(member, node.name)) return undefined;
    const nearest = enclosing.find(
      ({ type, declaration }) =>
        hasParameter(declaration, node.name) || memberTypes(printType(type), file).includes(node.name),
    );
    if (!nearest || nearest === enclosing[0] || hasParameter(nearest.declaration, node.name)) return undefined;
    return { ...node, base: nearest.type };
  });
}

function hasParameter(declaration: Declaration, name: string): boolean {
  return "generics" in declaration && declaration.generics.parameters.some((parameter) => parameter.name === name);
}

/** The names of the types declared in the body and the extensions of `wanted`. */
function memberTypes(wanted: string, declarations: readonly Declaration[], prefix = ""): string[] {
  return declarations.flatMap((declaration) => {
    const isHere = prefix === `${wanted}.`;
    if (declaration.kind === "typealias") return isHere ? [declaration.name] : [];
    if (!("members" in declaration)) return [];
    const name = declaration.kind === "extension" ? printType(declaration.extended) : declaration.name;
    return isHere ? [name] : memberTypes(wanted, declaration.members, `${prefix}${name}.`);
  });
}
