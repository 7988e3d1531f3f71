import { expect, test } from "vitest";
import { randomDraws } from "../../../harness/campaign/supply.js";
import { SWIFT_FEATURES } from "../../../harness/cases/features.js";
import { subjectOf } from "../../../harness/cases/subject.js";
import { stepsFor } from "../../../harness/sides/own.js";
import { TARGETS } from "../../../lowering/targets/index.js";

const SUPPLY = { seed: 5, features: SWIFT_FEATURES, convention: "current", corpus: [] };

function lowered(source, target) {
  const { plan } = subjectOf(source, target);
  return ["caller", "callee"].map((role) => stepsFor(plan, role).map(({ action }) => action));
}

const sourcesOf = (target, start, count) =>
  [...randomDraws(SUPPLY, target, start, start + count)].map(({ source }) => source);

function expectToLowerAsAlone(sources, target) {
  const shared = sources.map((source) => lowered(source, target));
  // Copies are not recognised as the vocabulary, so each family gets a module of its own.
  const alone = structuredClone(sources).map((source) => lowered(source, target));
  expect(shared).toEqual(alone);
}

test.each(TARGETS)("families that share the vocabulary lower as they would alone on $name", (target) => {
  expectToLowerAsAlone(sourcesOf(target, 0, 400), target);
});

test("they still do once the table of shared types is full", () => {
  const [target] = TARGETS;
  const fills = (source) => subjectOf(source, target).module.namespace.base.types.isFull;
  let start = 400;
  while (!sourcesOf(target, start, 400).some(fills)) start += 400;
  expectToLowerAsAlone(sourcesOf(target, start + 400, 800), target);
});
