// Runs compiled sides against ours, for the live tests and the recorded ones alike.

import { EngineLimit } from "../../../../emu/setup-error.js";
import { type FeatureSet, featuresOf } from "../../../../harness/cases/features.js";
import type { Subject } from "../../../../harness/cases/subject.js";
import { describeSource } from "../../../../harness/cases/text.js";
import { randomValues } from "../../../../harness/generate/values.js";
import { Rig } from "../../../../harness/run/rig.js";
import { OWN } from "../../../../harness/sides/own.js";
import { type Implementation, isSide } from "../../../../harness/sides/side.js";

export const SEED = Number(process.env.SWIFTCALL_SEED ?? Math.floor(Math.random() * 2 ** 30));

const VALUE_SETS = 2;

export interface Trial {
  readonly failures: string[];
  /** Failures of a side that says that its compiler is known to be at fault. */
  readonly knownFaults: string[];
  readonly omitted: string[];
  /** Of the cases that passed. */
  features: FeatureSet;
}

export type Direction = readonly [caller: Implementation, callee: Implementation];

export function bothWays(theirs: Implementation, other = OWN): Direction[] {
  return [
    [theirs, other],
    [other, theirs],
  ];
}

/** The subjects share a target. */
export async function tryOut(subjects: readonly Subject[], directions: readonly Direction[]): Promise<Trial> {
  const trial: Trial = { failures: [], knownFaults: [], omitted: [], features: 0 };
  const passed = new Set(subjects);
  let rig = await Rig.open(subjects[0].plan.call.target);
  for (const [calling, called] of directions) {
    const [callers, callees] = [await calling.prepare(subjects, "caller"), await called.prepare(subjects, "callee")];
    for (const [index, subject] of subjects.entries()) {
      const note = (list: string[], message: string): void => {
        list.push(`${calling.name} calls ${called.name}, seed ${SEED}: ${message}\n${describeSource(subject.source)}`);
        passed.delete(subject);
      };
      const [caller, callee] = [callers[index], callees[index]];
      if (!isSide(caller) || !isSide(callee)) {
        for (const side of [caller, callee]) if (!isSide(side)) note(trial.omitted, side.reason);
        continue;
      }
      const pairing = { reference: subject.plan, caller, callee };
      try {
        const [violation] = Array.from({ length: VALUE_SETS }, (_, set) => SEED + VALUE_SETS * index + set).flatMap(
          (seed) => rig.run(pairing, randomValues(subject.plan, seed)).violations,
        );
        if (violation) note(pairing[violation.side].remark ? trial.knownFaults : trial.failures, violation.message);
      } catch (error) {
        if (!(error instanceof EngineLimit)) throw error;
        note(trial.omitted, error.message);
        rig = await Rig.open(rig.target);
      }
    }
  }
  rig.close();
  for (const subject of passed) trial.features |= featuresOf(subject);
  return trial;
}
