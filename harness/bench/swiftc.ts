import type { Target } from "../../lowering/targets/target.js";
import { attemptsIn } from "../campaign/supply.js";
import type { Subject } from "../cases/subject.js";
import { isLikelyToCrash, whyUnsupported } from "../compilers/swiftc/source/limits.js";
import { type Implementation, isSide } from "../sides/side.js";
import { childrenTime } from "./clock.js";
import { SUPPLY } from "./supply.js";

/** Microseconds per case for one batch. The cases that swiftc fails on are left out, as they would cost it a retry. */
export async function timeSwiftc(swiftc: Implementation, target: Target, start: number): Promise<number> {
  let subjects = attemptsIn(SUPPLY, target, "random", start, swiftc.batchSize)
    .map(({ subject }) => subject)
    .filter((subject) => whyUnsupported(subject) === undefined && !isLikelyToCrash(subject));
  // The first batch on a target also pays for setting the compiler up.
  await compile(swiftc, subjects.slice(0, 1));
  for (;;) {
    const before = now();
    const compiled = await compile(swiftc, subjects);
    if (compiled.length === subjects.length) return (now() - before) / subjects.length;
    subjects = compiled;
  }
}

/** The compiler's processes alone, and not the writing of its input. Falls back on elapsed time. */
function now(): number {
  return childrenTime() ?? 1000 * performance.now();
}

/** Builds both sides, from copies, since the implementation remembers each subject. Returns those that compiled. */
async function compile(swiftc: Implementation, subjects: readonly Subject[]): Promise<Subject[]> {
  const sides = await swiftc.prepare(
    subjects.map((subject) => ({ ...subject })),
    "caller",
  );
  return subjects.filter((_, index) => sides[index] && isSide(sides[index]));
}
