import type { EngineName } from "../../emu/machine.js";
import { EngineLimit } from "../../emu/setup-error.js";
import type { Target } from "../../lowering/targets/target.js";
import type { CallValues } from "../cases/case.js";
import { ALL_FEATURES, featureList, featuresOf } from "../cases/features.js";
import type { Subject } from "../cases/subject.js";
import type { Violation } from "../checks/violation.js";
import { Rig } from "../run/rig.js";
import type { Attempt } from "../shrink/shrink.js";
import { isSide, type NoSide, type Pairing, type Side } from "../sides/side.js";
import type { Matchup } from "./matchups.js";

export interface Unpaired extends NoSide {
  readonly implementation: string;
}

export type Verdict =
  | { readonly outcome: "passed" }
  | { readonly outcome: "failed"; readonly values: CallValues; readonly violation: Violation }
  | Unpaired;

const PASSED: Verdict = { outcome: "passed" };

/** Pairs sides and runs them, on a machine for each target that is opened when it is first needed. */
export class Tester {
  private readonly rigs = new Map<Target, Promise<Rig>>();

  constructor(private readonly engine?: EngineName) {}

  rig(target: Target): Promise<Rig> {
    const rig = this.rigs.get(target) ?? Rig.open(target, this.engine);
    this.rigs.set(target, rig);
    return rig;
  }

  /** The subjects share a target. An implementation is never shown one with a feature that it does not cover. */
  async pair(matchup: Matchup, subjects: readonly Subject[]): Promise<(Pairing | Unpaired)[]> {
    const { caller, callee } = matchup;
    const gaps = subjects.map((subject) => uncovered(matchup, subject));
    const covered = subjects.filter((_, index) => gaps[index] === undefined);
    const callers = covered.length > 0 ? await caller.prepare(covered, "caller") : [];
    const callees = covered.length > 0 ? await callee.prepare(covered, "callee") : [];
    let next = 0;
    return subjects.map((subject, index): Pairing | Unpaired => {
      const gap = gaps[index];
      if (gap) return gap;
      const [calling, called] = [answerAt(callers, next), answerAt(callees, next++)];
      if (!isSide(calling)) return { ...calling, implementation: caller.name };
      if (!isSide(called)) return { ...called, implementation: callee.name };
      return { reference: matchup.reference(subject.plan), caller: calling, callee: called };
    });
  }

  /** Runs each attempt with its values in turn, until some give a violation that `counts`. */
  async judge(
    matchup: Matchup,
    target: Target,
    attempts: readonly Attempt[],
    { counts, beforeEach }: { counts?: (violation: Violation) => boolean; beforeEach?: (index: number) => void } = {},
  ): Promise<Verdict[]> {
    let rig = await this.rig(target);
    const pairings = await this.pair(
      matchup,
      attempts.map(({ subject }) => subject),
    );
    rig.expect(
      pairings.flatMap((pairing, index) =>
        "outcome" in pairing
          ? []
          : { pairing, values: attempts[index]?.values ?? [], starting: () => beforeEach?.(index) },
      ),
    );
    const verdicts: Verdict[] = [];
    for (const [index, pairing] of pairings.entries()) {
      if (!("outcome" in pairing)) beforeEach?.(index);
      try {
        verdicts.push("outcome" in pairing ? pairing : verdictOf(rig, pairing, attempts[index]?.values ?? [], counts));
      } catch (error) {
        if (!(error instanceof EngineLimit)) throw error;
        verdicts.push({ outcome: "unsupported", implementation: rig.machine.engineName, reason: error.message });
        this.rigs.delete(target);
        rig = await this.rig(target);
      }
    }
    rig.runtime.forgetCase();
    return verdicts;
  }

  async close(): Promise<void> {
    for (const rig of await Promise.allSettled(this.rigs.values())) if (rig.status === "fulfilled") rig.value.close();
    this.rigs.clear();
  }
}

function verdictOf(
  rig: Rig,
  pairing: Pairing,
  valueSets: readonly CallValues[],
  counts?: (violation: Violation) => boolean,
): Verdict {
  for (const values of valueSets) {
    const [violation] = rig.run(pairing, values).violations;
    if (violation && (counts?.(violation) ?? true)) return { outcome: "failed", values, violation };
  }
  return PASSED;
}

function uncovered({ caller, callee }: Matchup, subject: Subject): Unpaired | undefined {
  if ((caller.features & callee.features) === ALL_FEATURES) return undefined;
  const used = featuresOf(subject);
  for (const { name, features } of [caller, callee]) {
    if (used & ~features)
      return {
        outcome: "unsupported",
        implementation: name,
        reason: `it does not cover ${featureList(used & ~features)[0]}`,
      };
  }
  return undefined;
}

function answerAt(answers: readonly (Side | NoSide)[], index: number): Side | NoSide {
  const answer = answers[index];
  if (answer === undefined) throw new RangeError("an implementation gave fewer answers than it was asked for");
  return answer;
}
