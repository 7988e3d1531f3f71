import { RegisterFile } from "../../emu/registers.js";
import { printDeclaration } from "../../lowering/swift/print.js";
import type { Target } from "../../lowering/targets/target.js";
import { Job } from "../campaign/job.js";
import { matchupsFor } from "../campaign/matchups.js";
import { attemptsIn, randomDraws, type Supply } from "../campaign/supply.js";
import { SWIFT_FEATURES } from "../cases/features.js";
import { subjectOf } from "../cases/subject.js";
import { randomValues } from "../generate/values.js";
import type { Rig } from "../run/rig.js";
import { assembleSteps, sideFor, stepsFor } from "../sides/own.js";
import type { Implementation } from "../sides/side.js";
import { capture, runBare } from "./bare-unicorn.js";
import { childrenTime, timed } from "./clock.js";

export const SUPPLY: Supply = { seed: 1, features: SWIFT_FEATURES, convention: "current", corpus: [] };

/** The same as a campaign's. */
const UNIT = 200;
/** The ways of running take turns this often, so that a busy spell of the machine slows them alike. */
const ROUND = 2000;
const ROLES = ["caller", "callee"] as const;

/** Microseconds of processor time per case. */
export interface Measurement {
  readonly warmingUp: number;
  readonly fuzz: number;
  readonly bare: number;
  readonly swiftc: number;
  readonly stages: Readonly<Record<string, number>>;
  readonly meanParameters: number;
  readonly distinctShare: number;
}

/** The first `warmUp` cases are timed apart, since V8 is still compiling and Keystone is still meeting new lines. */
export async function measure(
  target: Target,
  warmUp: number,
  cases: number,
  swiftc: Implementation | undefined,
): Promise<Measurement> {
  const job = new Job(SUPPLY, matchupsFor([]));
  const rig = await job.tester.rig(target);
  const fuzz = async (start: number, count: number): Promise<void> => {
    for (let first = start; first < start + count; first += UNIT) {
      const { tally } = await job.run({ target: target.name, stream: "random", start: first, count: UNIT });
      if (tally.passed !== UNIT) throw new Error(`a case from ${first} on did not pass`);
    }
  };
  const warmingUp = (await timed(() => fuzz(0, warmUp))) / warmUp;
  const totals = new Map<string, number>();
  const add = (name: string, time: number): unknown => totals.set(name, (totals.get(name) ?? 0) + time / cases);
  const signatures = new Set<string>();
  const compileTimes: number[] = [];
  let parameters = 0;
  for (let start = warmUp; start < warmUp + cases; start += ROUND) {
    add("fuzz", await timed(() => fuzz(start, ROUND)));
    add("bare", await timeBare(rig, start));
    if (swiftc && (start - warmUp) % (3 * ROUND) === 0) compileTimes.push(await timeCompiler(swiftc, target, start));
    for (let first = start; first < start + ROUND; first += UNIT) await timeStages(rig, first, add);
    for (const { subject } of attemptsIn(SUPPLY, target, "random", start, ROUND)) {
      parameters += subject.plan.call.function.parameters.length;
      // The names alone, so that two signatures count as one even when their S3s differ.
      signatures.add(printDeclaration(subject.source.call));
    }
  }
  await job.tester.close();
  const { fuzz: whole = 0, bare = 0, ...stages } = Object.fromEntries(totals);
  const rest = whole - bare - Object.values(stages).reduce((sum, time) => sum + time, 0);
  return {
    warmingUp,
    fuzz: whole,
    bare,
    swiftc: compileTimes.reduce((sum, time) => sum + time, 0) / compileTimes.length,
    stages: { ...stages, "Unicorn (the bare time)": bare, "encoding values, junk and checks (the rest)": rest },
    meanParameters: parameters / cases,
    distinctShare: signatures.size / cases,
  };
}

async function timeBare(rig: Rig, start: number): Promise<number> {
  const captured = attemptsIn(SUPPLY, rig.target, "random", start, ROUND).flatMap(({ subject: { plan }, values }) =>
    values.map((it) =>
      capture(rig, { reference: plan, caller: sideFor(plan, "caller"), callee: sideFor(plan, "callee") }, it),
    ),
  );
  const registers = new RegisterFile(rig.target.architecture);
  return timed(() => {
    for (const bare of captured) runBare(rig, bare, registers);
  });
}

async function timeStages(
  { target, assembler }: Rig,
  start: number,
  add: (name: string, time: number) => unknown,
): Promise<void> {
  const stage = async <T>(name: string, work: () => T[]): Promise<T[]> => {
    let made: T[] = [];
    add(name, await timed(() => (made = work())));
    return made;
  };
  const draws = await stage("generating signatures", () => [...randomDraws(SUPPLY, target, start, start + UNIT)]);
  const plans = await stage("resolving, layout and lowering", () =>
    draws.map(({ source }) => subjectOf(source, target).plan),
  );
  await stage("generating values", () => plans.map((plan, index) => randomValues(plan, draws[index]?.valueSeed ?? 0)));
  await stage("writing and assembling instructions", () =>
    plans.flatMap((plan) => ROLES.map((role) => assembleSteps(assembler, stepsFor(plan, role), plan, role))),
  );
}

/** Counts the compiler's processes alone, and not the writing of its input. Falls back on elapsed time. */
async function timeCompiler(compiler: Implementation, target: Target, start: number): Promise<number> {
  const cases = compiler.batchSize;
  const subjects = attemptsIn(SUPPLY, target, "random", start, cases).map(({ subject }) => subject);
  const now = (): number => childrenTime() ?? 1000 * performance.now();
  const before = now();
  for (const role of ROLES) await compiler.prepare(subjects, role);
  return (now() - before) / cases;
}
