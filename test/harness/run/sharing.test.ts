import { describe, expect, test } from "vitest";
import { contains } from "../../../emu/memory-map.js";
import { matchupsFor } from "../../../harness/campaign/matchups.js";
import { randomValues } from "../../../harness/generate/values.js";
import { Trace } from "../../../harness/report/trace.js";
import { TARGETS } from "../../../lowering/targets/index.js";
import { subjectIn, tester } from "../../support/cases.js";

describe.each(TARGETS)("on $name", (target) => {
  test("a traced case runs none of an earlier case's code, so each instruction can be named", async () => {
    const rig = await tester.rig(target);
    const subject = subjectIn("func f(_ a: Int) -> Double", target);
    const [pairing] = await tester.pair(matchupsFor([])[0], [subject]);
    const values = randomValues(subject.plan, 1);
    const earlier = Array.from({ length: 5 }, () => Object.values(rig.run(pairing, values).execution.sides))
      .flat()
      .flatMap((side) => side.code());
    const trace = new Trace(rig.machine, undefined);
    expect(rig.run(pairing, values, { driver: trace.driver }).violations).toEqual([]);
    expect(trace.instructions.length).toBeGreaterThan(10);
    expect(trace.instructions.filter(({ address }) => earlier.some((range) => contains(range, address)))).toEqual([]);
  });

  test("a side whose code was loaded ahead and then discarded loads it again", async () => {
    const rig = await tester.rig(target);
    const subject = subjectIn("func f(_ a: Int, _ b: String) async throws -> Double", target);
    const [pairing] = await tester.pair(matchupsFor([])[0], [subject]);
    const values = randomValues(subject.plan, 1);
    const run = () => {
      const { violations, execution } = rig.run(pairing, values);
      expect(violations).toEqual([]);
      return execution.sides.caller.entry;
    };
    rig.expect([{ pairing, values: [values, values] }]);
    expect(run()).toBe(run());
    rig.machine.expectCases(Number.POSITIVE_INFINITY);
    expect(run()).not.toBe(run());
  });
});
