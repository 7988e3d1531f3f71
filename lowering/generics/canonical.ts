// A signature's requirements as text that does not depend on how they were written.

import { describeType } from "../types/describe.js";
import { remembered } from "../types/lazy.js";
import type { Type, TypePath } from "../types/model.js";
import type { GenericParameter, Namespace } from "../types/scope.js";
import { partsOf, replaceArchetypes } from "../types/substitute.js";
import { freshId } from "../types/table.js";
import { RequirementGraph } from "./graph.js";
import { classOf, minimalConformances, reduced, withoutImplied } from "./minimize.js";
import type { Requirement } from "./requirements.js";
import { comparePaths, type TypeClass } from "./type-class.js";

interface Line {
  readonly subject: TypePath;
  readonly text: string;
}

export function canonicalName({ depth, index }: GenericParameter): string {
  return `τ_${depth}_${index}`;
}

export function canonicalRequirements(
  namespace: Namespace,
  parameters: readonly GenericParameter[],
  graph: RequirementGraph,
  all: readonly Requirement[],
): string[] {
  const names = parameters.map(canonicalName);
  const nameOf = ({ root, members }: TypePath): string => [names[root], ...members].join(".");
  const renamed = replaceArchetypes(namespace.types, "formal", (each) =>
    each.path ? { ...each, name: nameOf(each.path), id: freshId() } : each,
  );
  const show = (type: Type): string => describeType(renamed(reduced(namespace, graph, type)), { qualified: true });
  const kept = withoutImplied(
    namespace,
    all,
    all.filter(({ kind }) => kind === "class" || kind === "superclass"),
  );

  const bounds = [...kept].flatMap((requirement): Line[] => {
    const subject = classOf(graph, requirement.subject);
    if (subject === undefined || subject.fixed !== undefined) return [];
    if (requirement.kind === "class") return [{ subject: subject.anchor, text: ": AnyObject" }];
    return requirement.kind === "superclass" ? [{ subject: subject.anchor, text: `: ${show(requirement.type)}` }] : [];
  });
  const conformances = minimalConformances(namespace, graph, all).map(({ subject, protocol }) => ({
    subject,
    text: `: ${protocol.module}.${protocol.name}`,
  }));
  const equalities = [...joinedPaths(namespace, graph, parameters.length, all)].flatMap(([{ fixed }, paths]) =>
    paths.flatMap((subject, index): Line[] => {
      const next = paths[index + 1];
      if (fixed !== undefined) return [{ subject, text: ` == ${show(fixed)}` }];
      return next === undefined ? [] : [{ subject, text: ` == ${nameOf(next)}` }];
    }),
  );
  return [...bounds, ...conformances, ...equalities]
    .sort((left, right) => comparePaths(left.subject, right.subject))
    .map(({ subject, text }) => nameOf(subject) + text);
}

/** For each class, in order, the type parameters that would be apart but for the same-type requirements. */
function joinedPaths(
  namespace: Namespace,
  graph: RequirementGraph,
  parameterCount: number,
  all: readonly Requirement[],
): Map<TypeClass, TypePath[]> {
  const { types } = namespace;
  const typeAt = ({ root, members }: TypePath): Type => types.parameter(root, members);
  const mentioned = all.flatMap((each) => (each.kind === "sameType" ? [each.subject, each.type].flatMap(pathsIn) : []));
  const roots = Array.from({ length: parameterCount }, (_, root) => ({ root, members: [] }));
  const anchors = mentioned.flatMap((path) => classOf(graph, typeAt(path))?.anchor ?? []);
  // Each is tied to the anchor or the fixed type of its class, and then those ties are dropped that the rest imply.
  const ties = [...roots, ...mentioned, ...anchors]
    .sort(comparePaths)
    .map(typeAt)
    .flatMap((subject): Requirement[] => {
      const type = reduced(namespace, graph, subject);
      return type === subject ? [] : [{ kind: "sameType", subject, type }];
    });
  const kept = withoutImplied(namespace, [...all.filter(({ kind }) => kind !== "sameType"), ...ties], ties);
  const joined = new Map<TypeClass, TypePath[]>();
  for (const tie of ties.filter((each) => kept.has(each))) {
    const whole = classOf(graph, tie.subject);
    if (whole === undefined) continue;
    const without = new RequirementGraph(
      namespace,
      [...kept].filter((other) => other !== tie),
    );
    const paths = remembered(joined, whole, () => (whole.fixed === undefined ? [whole.anchor] : []));
    const apart = classOf(without, tie.subject);
    paths.push(...(apart === undefined ? pathsIn(tie.subject) : [apart.anchor]));
    paths.sort(comparePaths);
  }
  return joined;
}

function pathsIn(whole: Type): TypePath[] {
  const parts = new Set([whole]);
  for (const type of parts) if (!type.concrete) for (const part of partsOf(type)) parts.add(part);
  return [...parts].flatMap((type) => (type.kind === "archetype" && type.path) || []);
}
