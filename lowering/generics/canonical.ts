// A signature's requirements as text that does not depend on how they were written.

import { describeType } from "../types/describe.js";
import { remembered } from "../types/lazy.js";
import type { Type, TypePath } from "../types/model.js";
import type { GenericParameter, Namespace } from "../types/scope.js";
import { replaceArchetypes } from "../types/substitute.js";
import { freshId } from "../types/table.js";
import { comparePaths, RequirementGraph, type TypeClass } from "./graph.js";
import { classOf, minimalConformances, reduced, withoutImplied } from "./minimize.js";
import type { Requirement } from "./requirements.js";

interface Line {
  readonly subject: TypePath;
  readonly text: string;
}

export function canonicalRequirements(
  namespace: Namespace,
  parameters: readonly GenericParameter[],
  graph: RequirementGraph,
  all: readonly Requirement[],
): string[] {
  const nameOf = ({ root, members }: TypePath): string =>
    [`τ_${parameters[root]?.depth}_${parameters[root]?.index}`, ...members].join(".");
  const renamed = replaceArchetypes(namespace.types, "formal", (each) =>
    each.path ? { ...each, name: nameOf(each.path), id: freshId() } : each,
  );
  const show = (type: Type): string => describeType(renamed(reduced(namespace, graph, type)), { qualified: true });
  const kept = withoutImplied(
    namespace,
    all,
    all.filter(({ kind }) => kind !== "conforms"),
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
  const equalities = [...joinedPaths(namespace, graph, kept)].flatMap(([{ fixed }, paths]) =>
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
  kept: ReadonlySet<Requirement>,
): Map<TypeClass, TypePath[]> {
  const joined = new Map<TypeClass, TypePath[]>();
  for (const requirement of kept) {
    if (requirement.kind !== "sameType") continue;
    const without = new RequirementGraph(
      namespace,
      [...kept].filter((other) => other !== requirement),
    );
    for (const side of [requirement.subject, requirement.type]) {
      const whole = classOf(graph, side);
      if (whole === undefined) continue;
      const apart = classOf(without, side);
      if (apart?.fixed !== undefined) continue;
      const { anchor } = apart ?? whole;
      const paths = remembered(joined, whole, () => []);
      if (!paths.some((path) => comparePaths(path, anchor) === 0)) paths.push(anchor);
      paths.sort(comparePaths);
    }
  }
  return joined;
}
