// Drops each requirement that the others imply, as swiftc does before it numbers a function's hidden arguments.

import { compareProtocols, refines } from "../types/existential.js";
import { isSubclass } from "../types/inheritance.js";
import { nested } from "../types/lazy.js";
import type { Type, TypePath } from "../types/model.js";
import type { Namespace, ProtocolScope } from "../types/scope.js";
import { replaceArchetypes } from "../types/substitute.js";
import { RequirementGraph } from "./graph.js";
import type { Requirement } from "./requirements.js";
import { comparePaths, type TypeClass } from "./type-class.js";

export interface MinimalConformance {
  readonly subject: TypePath;
  readonly protocol: ProtocolScope;
}

/** In canonical order. */
export function minimalConformances(
  namespace: Namespace,
  graph: RequirementGraph,
  all: readonly Requirement[],
): MinimalConformance[] {
  const candidates = all
    .flatMap((requirement) => {
      const subject = classOf(graph, requirement.subject);
      if (requirement.kind !== "conforms" || subject === undefined || subject.fixed !== undefined) return [];
      return [{ requirement, subject: subject.anchor, protocol: requirement.protocol }];
    })
    .sort(
      (left, right) => comparePaths(left.subject, right.subject) || compareProtocols(left.protocol, right.protocol),
    );
  // Inheritance goes first: where a protocol and its parent could each be derived from the other, the parent is dropped.
  const inherited = new Set(
    candidates
      .filter(({ subject, protocol }) =>
        candidates.some((other) => other.subject === subject && refines(other.protocol, protocol)),
      )
      .map(({ requirement }) => requirement),
  );
  const written = candidates.map(({ requirement }) => requirement);
  const ordered = [...written.filter((each) => !inherited.has(each)), ...inherited];
  const kept = withoutImplied(namespace, all, ordered);
  return candidates.filter(({ requirement }) => kept.has(requirement));
}

/** Tries the last candidate first, so that of two that imply each other the earlier one stays. */
export function withoutImplied(
  namespace: Namespace,
  all: readonly Requirement[],
  candidates: readonly Requirement[],
): Set<Requirement> {
  const kept = new Set(all);
  for (const candidate of candidates.toReversed()) {
    kept.delete(candidate);
    if (kept.size === 0 || !holds(namespace, new RequirementGraph(namespace, [...kept]), candidate))
      kept.add(candidate);
  }
  return kept;
}

export function classOf(graph: RequirementGraph, type: Type): TypeClass | undefined {
  const found = type.kind === "archetype" && type.path !== undefined ? graph.find(type.path) : undefined;
  return found === undefined || "kind" in found ? undefined : found;
}

/** The interface type with each type parameter replaced by its anchor, or by the type that it is fixed to. */
export function reduced(namespace: Namespace, graph: RequirementGraph, type: Type): Type {
  return replaceArchetypes(namespace.types, "formal", (parameter) => {
    const found = parameter.path && graph.find(parameter.path);
    if (found === undefined) return parameter;
    const other = "kind" in found ? found : found.fixed;
    if (other !== undefined) return nested(() => reduced(namespace, graph, other));
    return "kind" in found ? found : namespace.types.parameter(found.anchor.root, found.anchor.members);
  })(type);
}

function holds(namespace: Namespace, graph: RequirementGraph, requirement: Requirement): boolean {
  if (requirement.kind === "sameType") {
    return reduced(namespace, graph, requirement.subject) === reduced(namespace, graph, requirement.type);
  }
  const subject = classOf(graph, requirement.subject);
  if (subject === undefined) return false;
  if (requirement.kind === "conforms") return subject.protocols.has(requirement.protocol);
  if (requirement.kind === "class") return subject.classBound;
  return (
    requirement.type.kind === "nominal" && !!subject.superclass && isSubclass(subject.superclass, requirement.type)
  );
}
