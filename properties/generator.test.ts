import fc from "fast-check";
import { expect, test } from "vitest";
import { attemptsIn } from "../harness/campaign/supply.js";
import { FEATURE_NAMES, featureList, featureSet, featuresOf, SWIFT_FEATURES } from "../harness/cases/features.js";
import { printCase } from "../harness/cases/print-case.js";
import { parseCase } from "../harness/cases/read-case.js";
import { subjectOf } from "../harness/cases/subject.js";
import { namesOf, traitsOf } from "../harness/cases/traits.js";
import { CaseArbitrary } from "../harness/generate/case-arbitrary.js";
import { occupiedPlaces } from "../lowering/placement/summary.js";
import { TARGETS } from "../lowering/targets/index.js";
import { SEED } from "../test/support/environment.js";

const supply = { seed: SEED, features: SWIFT_FEATURES, convention: "current", corpus: [] };
const [target] = TARGETS;

test("a saved case reads back as the same call with the same values", () => {
  const anyCase = fc.oneof(...TARGETS.map((it) => new CaseArbitrary({ ...supply, target: it })));
  const property = fc.property(anyCase, (made) => {
    const text = printCase(made);
    const read = parseCase(text, "case.swift");
    expect(printCase(read)).toBe(text);
    expect(read.values).toEqual(made.values);
    const [before, after] = [made, read].map((it) => occupiedPlaces(subjectOf(it.source, it.target).plan.placement));
    expect(after).toEqual(before);
  });
  fc.assert(property, { seed: SEED, numRuns: 150 });
});

test("the generator uses no feature that it was not given", () => {
  const property = fc.property(fc.subarray([...FEATURE_NAMES]), fc.nat(), (names, seed) => {
    const features = featureSet(names);
    for (const { subject } of attemptsIn({ ...supply, seed, features }, target, "random", 0, 20)) {
      expect(featureList(featuresOf(subject) & ~features)).toEqual([]);
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 60 });
});

test("one signature may have self, an error, stack arguments and a generic result, or 20 parameters, or none", () => {
  const attempts = attemptsIn(supply, target, "random", 0, 2000);
  const mixed = attempts.filter(({ subject, values }) => {
    const uses = namesOf({ features: featuresOf(subject), traits: traitsOf(subject.plan, values[0]) });
    const genericResult = subject.plan.signature.results.some(({ indirect }) => indirect?.endsWith("is generic"));
    return genericResult && ["context-register", "throws", "stack-arguments"].every((name) => uses.includes(name));
  });
  expect(mixed.length).toBeGreaterThan(0);
  const counts = attempts.map(({ subject }) => subject.plan.call.function.parameters.length);
  expect([Math.min(...counts), Math.max(...counts) >= 20]).toEqual([0, true]);
});

test("a case depends on the seed and its number, and not on how the cases are split up", () => {
  const texts = (start, count) =>
    attemptsIn(supply, target, "random", start, count).map(({ subject, values }) =>
      printCase({ target, source: subject.source, values: values[0] }),
    );
  expect([...texts(90, 7), ...texts(97, 13)]).toEqual(texts(90, 20));
});
