import { separateCalls, withDefaultGenerics } from "../../../harness/cases/sources.js";
import { subjectOf } from "../../../harness/cases/subject.js";
import { randomValues } from "../../../harness/generate/values.js";
import { Rig } from "../../../harness/run/rig.js";
import { sideFor } from "../../../harness/sides/own.js";
import { parseSource } from "../../../lowering/swift/parse.js";
import { targetNamed } from "../../../lowering/targets/index.js";

export const SEED = Number(process.env.SWIFTCALL_SEED ?? Math.floor(Math.random() * 2 ** 31));

const rigs = new Map();

/** The last function of `swift`. */
export function subjectIn(swift: string, targetName = "arm64-linux") {
  const target = targetNamed(targetName);
  const calls = separateCalls(parseSource(swift, "case.swift", target).declarations);
  const source = { ...calls.at(-1), libraryEvolution: false, convention: "current" };
  return subjectOf(withDefaultGenerics(source, target), target);
}

/** The first violation when the implementation takes `role` against our own other side. */
export async function violationOf(implementation, subject, role, seed = 1) {
  const { plan } = subject;
  const { target } = plan.call;
  if (!rigs.has(target)) rigs.set(target, await Rig.open(target));
  const [side] = await implementation.prepare([subject], role);
  const own = { caller: sideFor(plan, "caller"), callee: sideFor(plan, "callee") };
  return rigs.get(target).run({ reference: plan, ...own, [role]: side }, randomValues(plan, seed)).violations[0];
}
