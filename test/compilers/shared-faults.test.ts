// A wrong idea that our caller, our callee and our checks all share is invisible to them, but not to a compiler.

import { expect, test } from "vitest";
import { matchupsFor } from "../../harness/campaign/matchups.js";
import { subjectOf } from "../../harness/cases/subject.js";
import { PLACEMENT_FAULTS } from "../../harness/faults/placements.js";
import { appliesTo } from "../../harness/faults/plant.js";
import { shrink } from "../../harness/shrink/shrink.js";
import { openImplementation } from "../../harness/sides/open.js";
import { TARGETS } from "../../lowering/targets/index.js";
import { tester } from "../support/cases.js";
import { firstCaught, judgeFor, SHAREABLE } from "../support/faults.js";

/** Compiles all the subjects at once, and then answers for any of them. */
async function compiledAhead(compiler, subjects) {
  const sides = {
    caller: await compiler.prepare(subjects, "caller"),
    callee: await compiler.prepare(subjects, "callee"),
  };
  return {
    ...compiler,
    prepare: async (asked, role) => asked.map((subject) => sides[role][subjects.indexOf(subject)]),
  };
}

// clang does only phase two, and Debian 12's has no Float16 on x86-64.
const COMPILERS = [
  { name: "swiftc -O", faults: SHAREABLE },
  { name: "clang -O1", faults: PLACEMENT_FAULTS.filter(({ name }) => !name.startsWith("float16")) },
];

test.each(TARGETS)("every shared fault is caught by a compiler on $name", async (target) => {
  const attempts = new Map();
  for (const fault of SHAREABLE.filter((it) => appliesTo(it, target))) {
    const { source, values } = await shrink(await firstCaught(fault, target), judgeFor(fault, target));
    attempts.set(fault, { subject: subjectOf(source, target), values: [values] });
  }
  for (const { name, faults } of COMPILERS) {
    const planted = faults.filter((fault) => attempts.has(fault));
    const compiler = await compiledAhead(
      await openImplementation(name, 0),
      planted.map((fault) => attempts.get(fault).subject),
    );
    for (const fault of planted) {
      const outcomes = async (planting) => {
        const verdicts = [];
        for (const matchup of matchupsFor([compiler], planting))
          verdicts.push(...(await tester.judge(matchup, target, [attempts.get(fault)])));
        return verdicts.map(({ outcome }) => outcome);
      };
      expect.soft(await outcomes(undefined), `${name} without ${fault.name}`).toEqual(["passed", "passed"]);
      expect.soft(await outcomes({ fault, shared: true }), `${name} with ${fault.name}`).toContain("failed");
    }
    await compiler.close();
  }
});
