// `~Copyable` and `~Escapable` add no argument, but they are part of a signature, and so of a function's symbol.

import type { GenericClause, TypeSyntax } from "../swift/syntax.js";
import { type Container, parameterIndex, type Scope } from "../types/scope.js";
import { canonicalName } from "./canonical.js";

/** `scope` is that of the function whose generic clause this is. */
export function suppressedRequirements(clause: GenericClause, scope: Scope, container: Container): string[] {
  const written = [...suppressedIn(clause, scope), ...inheritedBy(container)];
  return [...new Set(written)].sort();
}

/** An extension starts again from copyable parameters, whatever the type allows. */
function inheritedBy(scope: Scope): string[] {
  if (scope.role === "extension")
    return suppressedIn({ parameters: [], requirements: scope.syntax.requirements }, scope);
  return scope.role === "nominal" ? [...suppressedIn(scope.syntax.generics, scope), ...inheritedBy(scope.parent)] : [];
}

function suppressedIn({ parameters, requirements }: GenericClause, scope: Scope): string[] {
  const describe = (name: string, constraint: TypeSyntax | undefined): string[] => {
    const parameter = scope.parameters[parameterIndex(scope, name)];
    const members = constraint?.kind === "composition" ? constraint.members : [constraint];
    return members.flatMap((member) =>
      parameter !== undefined && member?.kind === "suppressed" && member.protocol.kind === "named"
        ? [`${canonicalName(parameter)}: ~${member.protocol.name}`]
        : [],
    );
  };
  return [
    ...parameters.flatMap(({ name, constraint }) => describe(name, constraint)),
    ...requirements.flatMap(({ left, right }) =>
      left.kind === "named" && !left.base ? describe(left.name, right) : [],
    ),
  ];
}
