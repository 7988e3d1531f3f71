// From the requirements as written to those that a signature is built from.

import { nested, unlessRefused } from "../types/lazy.js";
import type { Type } from "../types/model.js";
import type { Namespace } from "../types/scope.js";
import { pathsIn } from "../types/substitute.js";
import { RequirementGraph } from "./graph.js";
import { classOf } from "./minimize.js";
import { keyOf, onParameters, type Requirement, substituteRequirements } from "./requirements.js";

interface Completed {
  readonly graph: RequirementGraph;
  readonly requirements: readonly Requirement[];
}

export function complete(namespace: Namespace, parameterCount: number, written: readonly Requirement[]): Completed {
  const parameters = Array.from({ length: parameterCount }, (_, root) => namespace.types.parameter(root));
  const contracted = parameters.reduce((all, _, root) => contract(namespace, parameters, root, all), written);
  return withConditions(namespace, contracted);
}

/** With `T == [U.X]`, swiftc writes that type for `T` everywhere else, so `U.X` is never known as `T.Element`. */
function contract(
  namespace: Namespace,
  parameters: readonly Type[],
  root: number,
  all: readonly Requirement[],
): readonly Requirement[] {
  for (const requirement of all) {
    if (requirement.kind !== "sameType") continue;
    const { subject, type } = requirement;
    const fixed = subject === parameters[root] ? type : type === parameters[root] ? subject : undefined;
    if (fixed === undefined || fixed.kind === "archetype" || pathsIn(fixed).some((path) => path.root === root))
      continue;
    const others = all.filter((other) => other !== requirement);
    const replaced = unlessRefused(() => substituteRequirements(namespace, others, parameters.with(root, fixed)));
    return replaced === undefined ? all : [requirement, ...replaced.flatMap((each) => onParameters(namespace, each))];
  }
  return all;
}

/** With `T == Set<U>`, `T: Codable` asks for the conditions of that conformance, and so for `U: Codable`. */
function withConditions(namespace: Namespace, written: readonly Requirement[]): Completed {
  const graph = new RequirementGraph(namespace, written);
  const conditions = written
    .flatMap((each) =>
      each.kind === "sameType" ? [each.subject, each.type] : each.kind === "superclass" ? [each.subject] : [],
    )
    .flatMap((side) => classOf(graph, side) ?? [])
    .flatMap(({ fixed, superclass, protocols }) => {
      const subject = fixed ?? superclass;
      if (subject === undefined || subject.concrete) return [];
      return [...protocols].flatMap((protocol) => onParameters(namespace, { kind: "conforms", subject, protocol }));
    });
  const known = new Set(written.map(keyOf));
  const added = [...new Map(conditions.map((each) => [keyOf(each), each]))].filter(([key]) => !known.has(key));
  if (added.length === 0) return { graph, requirements: written };
  return nested(() => withConditions(namespace, [...written, ...added.map(([, each]) => each)]));
}
