import { SetupError } from "../../emu/setup-error.js";
import type { Unit, UnitResult, Work } from "./job.js";
import { WorkerDeath } from "./pool.js";

export interface Death {
  /** The one case that was running, or all those that were being prepared. */
  readonly unit: Unit;
  /** Whether it killed a second worker too, and so was not run. */
  readonly repeated: boolean;
}

/** In a row, with no case started. Then no worker can live, and trying again would never end. */
const MOST_EARLY_DEATHS = 3;

/** Runs a unit. When its worker dies, the case that was running is tried once more alone, and the others again. */
export async function runSurviving(
  work: Work,
  unit: Unit,
  died: (death: Death) => void,
  earlyDeaths = 0,
): Promise<UnitResult[]> {
  if (unit.count === 0) return [];
  const first = await orDeath(work.run(unit));
  if (!(first instanceof WorkerDeath)) return [first];
  const { running } = first;
  if (running === undefined) {
    if (earlyDeaths + 1 >= MOST_EARLY_DEATHS)
      throw new SetupError("worker processes keep dying before they run a case");
    died({ unit, repeated: false });
    return runSurviving(work, unit, died, earlyDeaths + 1);
  }
  const suspect = { ...unit, start: running, count: 1 };
  const before = await runSurviving(work, { ...unit, count: running - unit.start }, died);
  const retried = await orDeath(work.run(suspect));
  died({ unit: suspect, repeated: retried instanceof WorkerDeath });
  const after = await runSurviving(
    work,
    { ...unit, start: running + 1, count: unit.start + unit.count - running - 1 },
    died,
  );
  return [...before, ...(retried instanceof WorkerDeath ? [] : [retried]), ...after];
}

export function orDeath<T>(work: Promise<T>): Promise<T | WorkerDeath> {
  return work.catch((error: unknown) => {
    if (error instanceof WorkerDeath) return error;
    throw error;
  });
}
