// The cases of a campaign. Each is a pure function of the settings, the target and its number.

import type { OwnershipConvention } from "../../lowering/signature/signature.js";
import type { Target } from "../../lowering/targets/target.js";
import type { CallValues, Source } from "../cases/case.js";
import type { FeatureSet } from "../cases/features.js";
import { type Subject, subjectOf, subjectsOf } from "../cases/subject.js";
import { corpusAttempts } from "../corpus/load.js";
import { type Draw, FAMILY_SIZE, familyOf } from "../generate/arbitrary.js";
import { mixSeeds } from "../generate/noise.js";
import { randomValues } from "../generate/values.js";
import type { Attempt } from "../shrink/shrink.js";
import { exhaustiveSource } from "./exhaustive.js";

export interface Supply {
  readonly seed: number;
  readonly features: FeatureSet;
  readonly convention: OwnershipConvention;
  /** The paths of the corpus files. */
  readonly corpus: readonly string[];
}

export type Stream = "corpus" | "exhaustive" | "random";

export function attemptsIn(supply: Supply, target: Target, stream: Stream, start: number, count: number): Attempt[] {
  switch (stream) {
    case "corpus":
      return corpusAttempts(supply.corpus, target).slice(start, start + count);
    case "exhaustive":
      return Array.from({ length: count }, (_, index) =>
        withBothOutcomes(exhaustiveSource(start + index, supply.convention), target, start + index),
      );
    case "random": {
      const draws = [...randomDraws(supply, target, start, start + count)];
      const sources = draws.map(({ source }) => source);
      return subjectsOf(sources, target).map((subject, index) => ({
        subject,
        values: [randomValues(subject.plan, draws[index]?.valueSeed ?? 0)],
      }));
    }
  }
}

export function* randomDraws(
  { seed, features, convention }: Supply,
  target: Target,
  start: number,
  end: number,
): Generator<Draw> {
  const targetSeed = mixSeeds(...[...target.name].map((character) => character.charCodeAt(0)));
  for (let family = Math.floor(start / FAMILY_SIZE); family * FAMILY_SIZE < end; family++) {
    const first = family * FAMILY_SIZE;
    const size = Math.min(FAMILY_SIZE, end - first);
    const draws = familyOf(mixSeeds(seed, targetSeed, family), { target, features, convention }, size);
    yield* draws.slice(Math.max(0, start - first));
  }
}

function withBothOutcomes(source: Source, target: Target, index: number): Attempt {
  const subject = subjectOf(source, target);
  const outcomes = subject.plan.signature.error ? [false, true] : [false];
  return { subject, values: outcomes.map((throws) => valuesThat(throws, subject, index)) };
}

function valuesThat(throws: boolean, { plan }: Subject, index: number): CallValues {
  for (let attempt = 0; ; attempt++) {
    const values = randomValues(plan, mixSeeds(index, attempt));
    if (values.throws === throws) return values;
  }
}
