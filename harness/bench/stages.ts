import { collectYoungGarbage } from "../campaign/heap.js";
import { randomDraws } from "../campaign/supply.js";
import { forgetLatestModule } from "../cases/modules.js";
import { subjectsOf } from "../cases/subject.js";
import { randomValues } from "../generate/values.js";
import type { Coming, Rig } from "../run/rig.js";
import { OWN } from "../sides/own.js";
import type { Side } from "../sides/side.js";
import { timed } from "./clock.js";
import { SUPPLY, UNIT } from "./supply.js";

/** Takes one batch through a campaign's stages, and gives `add` the microseconds of each. */
export async function timeStages(rig: Rig, start: number, add: (name: string, time: number) => unknown): Promise<void> {
  const stage = async <T>(name: string, work: () => T | Promise<T>): Promise<T> => {
    let made: T | undefined;
    add(name, await timed(async () => (made = await work())));
    return made as T;
  };
  forgetLatestModule();
  collectYoungGarbage();
  const { target } = rig;
  const draws = await stage("generating signatures", () => [...randomDraws(SUPPLY, target, start, start + UNIT)]);
  const sources = draws.map(({ source }) => source);
  const subjects = await stage("resolving, layout and lowering", () => subjectsOf(sources, target));
  const values = await stage("generating values", () =>
    subjects.map(({ plan }, index) => randomValues(plan, draws[index]?.valueSeed ?? 0)),
  );
  const { callers, callees } = await stage("writing and assembling instructions", async () => ({
    callers: await OWN.prepare(subjects, "caller"),
    callees: await OWN.prepare(subjects, "callee"),
  }));
  const batch = subjects.map(
    ({ plan }, index): Coming => ({
      pairing: { reference: plan, caller: callers[index] as Side, callee: callees[index] as Side },
      values: values.slice(index, index + 1),
    }),
  );
  await stage("Unicorn's translation", () => rig.expect(batch));
  await stage("encoding values, running and checking", () => {
    for (const { pairing, values } of batch) for (const it of values) rig.run(pairing, it);
  });
  rig.runtime.forgetCase();
}
