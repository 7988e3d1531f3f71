import { describe, expect, test } from "vitest";
import { matchupsFor } from "../harness/campaign/matchups.js";
import { attemptsIn } from "../harness/campaign/supply.js";
import { SWIFT_FEATURES } from "../harness/cases/features.js";
import { subjectOf } from "../harness/cases/subject.js";
import { swiftOf } from "../harness/cases/text.js";
import { CHECKS } from "../harness/checks/violation.js";
import { FAULTS } from "../harness/faults/index.js";
import { appliesTo } from "../harness/faults/plant.js";
import { shrink } from "../harness/shrink/shrink.js";
import { TARGETS } from "../lowering/targets/index.js";
import { tester } from "../test/support/cases.js";

// A fixed seed, because what each fault shrinks to is compared with a file.
const SUPPLY = { seed: 1, features: SWIFT_FEATURES, convention: "current", corpus: [] };
const BATCH = 25;
const MOST_CASES = 4000;
const generated = new Map();

/** All the faults are tried on the same cases, so that those are generated once. */
function batchAt(target, start) {
  const key = `${target.name} ${start - (start % 100)}`;
  if (!generated.has(key)) generated.set(key, attemptsIn(SUPPLY, target, "random", start - (start % 100), 100));
  return generated.get(key).slice(start % 100, (start % 100) + BATCH);
}

function judgeFor(fault, target) {
  const [matchup] = matchupsFor([], { fault, shared: false });
  const counts = ({ check, side }) => check === fault.check && side === fault.side;
  const failing = async (attempts) =>
    (await tester.judge(matchup, target, attempts, { counts })).map(({ values }) => values);
  return { batchSize: 1, failing };
}

async function firstCaught(judge, target) {
  for (let start = 0; start < MOST_CASES; start += BATCH) {
    for (const attempt of batchAt(target, start)) {
      const [values] = await judge.failing([attempt]);
      if (values) return { target, source: attempt.subject.source, values };
    }
  }
  return undefined;
}

test("every check has a planted fault", () => {
  expect(Object.keys(CHECKS).filter((check) => !FAULTS.some((fault) => fault.check === check))).toEqual([]);
});

describe.each(FAULTS)("$name", (fault) => {
  const targets = TARGETS.filter((target) => appliesTo(fault, target));

  test(`is caught by ${fault.check} on each of its targets, and shrinks`, async () => {
    const shrunk = [];
    for (const target of targets) {
      const judge = judgeFor(fault, target);
      const caught = await firstCaught(judge, target);
      expect(caught, `on ${target.name}`).toBeDefined();
      shrunk.push([target.name, swiftOf((await shrink(caught, judge)).source).replaceAll("public ", "")]);
    }
    const bySwift = [...new Set(shrunk.map(([, swift]) => swift))];
    const shown = bySwift.map(
      (swift) => `// ${shrunk.flatMap(([name, it]) => (it === swift ? [name] : [])).join(", ")}\n${swift}`,
    );
    expect(shown.join("\n")).toMatchSnapshot();
  });
});

describe.each(FAULTS.filter((fault) => !fault.steps && !fault.name.includes("convention")))(
  "$name, when shared",
  (fault) => {
    test("is invisible to our own sides", async () => {
      const target = TARGETS.find((it) => appliesTo(fault, it));
      const { source, values } = await firstCaught(judgeFor(fault, target), target);
      const [matchup] = matchupsFor([], { fault, shared: true });
      const attempt = { subject: subjectOf(source, target), values: [values] };
      expect(await tester.judge(matchup, target, [attempt])).toEqual([{ outcome: "passed" }]);
    });
  },
);
