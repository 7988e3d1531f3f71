import { type Call, type Plan, planCall } from "../../lowering/plan.js";
import { Refusal } from "../../lowering/refusal.js";
import type { Target } from "../../lowering/targets/target.js";
import type { SwiftFunction, Type } from "../../lowering/types/model.js";
import type { Module } from "../../lowering/types/module.js";
import type { Source } from "./case.js";
import { moduleOf } from "./modules.js";

/** A case's Swift, resolved and lowered for one target: what an implementation is asked to call or to be. */
export interface Subject {
  readonly source: Source;
  readonly module: Module;
  /** What `source.generics` name. */
  readonly replacements: readonly Type[];
  readonly plan: Plan;
}

interface Resolved extends Omit<Subject, "plan"> {
  readonly call: Call;
}

export function subjectOf(source: Source, target: Target): Subject {
  return lowered(resolved(source, target));
}

/** Quicker than one at a time, since each stage's code stays in the processor's cache. */
export function subjectsOf(sources: readonly Source[], target: Target): Subject[] {
  return sources.map((source) => resolved(source, target)).map(lowered);
}

function resolved(source: Source, target: Target): Resolved {
  const module = moduleOf(source, target);
  const called = functionOf(source, module);
  const replacements = source.generics.map((syntax) => module.resolveArgument(syntax));
  const expected = called.genericParameters.length;
  if (replacements.length !== expected) {
    throw new Refusal(
      `${called.name} needs ${expected} generic arguments, but has ${replacements.length}`,
      source.call.line,
    );
  }
  const concrete = expected === 0 ? unchanged : called.substitution(replacements);
  return { source, module, replacements, call: { target, function: called, concrete, convention: source.convention } };
}

function lowered({ source, module, replacements, call }: Resolved): Subject {
  return { source, module, replacements, plan: planCall(call) };
}

function unchanged(type: Type): Type {
  return type;
}

export function functionOf({ call, accessor }: Pick<Source, "call" | "accessor">, module: Module): SwiftFunction {
  if (call.kind === "typealias") {
    const type = module.resolveType(call.type);
    if (type.kind === "function" && type.convention === "swift") return module.closure(type, call.name);
    throw new Refusal(`${call.name} is not the type of a Swift closure`, call.line);
  }
  const entry = module.functionsOf(call).find(({ name }) => accessor === undefined || name.endsWith(`.${accessor}`));
  if (entry === undefined) throw new Refusal("this declares nothing that can be called", call.line);
  return entry.resolve();
}
