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

test.each(TARGETS)("families that share the vocabulary lower as they would alone on $name", (target) => {
  const sources = [...randomDraws(SUPPLY, target, 0, 400)].map(({ source }) => source);
  const shared = sources.map((source) => lowered(source, target));
  // Copies are not recognised as the vocabulary, so each family gets a module of its own.
  const alone = structuredClone(sources).map((source) => lowered(source, target));
  expect(shared).toEqual(alone);
});
