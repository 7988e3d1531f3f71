import { TARGETS } from "../../../lowering/targets/index.js";
import type { Target } from "../../../lowering/targets/target.js";
import { SWIFT_FEATURES } from "../../cases/features.js";
import type { Subject } from "../../cases/subject.js";
import type { Implementation, NoSide } from "../../sides/side.js";
import type { Compiler } from "../toolchain/compiler.js";
import { requireTarget } from "../toolchain/require-target.js";
import { type Build, build } from "./build.js";
import { type Sides, sidesOf } from "./run/side.js";

/** Two families. Larger batches save little, and cost more to compile again when a case is rejected. */
const BATCH_SIZE = 200;

/** Callers and callees that `compiler` makes. A target that it lacks is a SetupError when first asked for. */
export async function openSwiftc(name: string, compiler: Compiler): Promise<Implementation> {
  const provenTargets = new Set<Target>();
  return implementationOf(name, async (subjects) => {
    for (const { target } of subjects.map(({ plan }) => plan.call)) {
      if (!provenTargets.has(target)) await requireTarget(compiler, target);
      provenTargets.add(target);
    }
    return build(compiler, subjects);
  });
}

/** Both roles come out of one build, so `obtain` is asked only for subjects that it has not been asked for. */
export function implementationOf(
  name: string,
  obtain: (subjects: readonly Subject[]) => Promise<Build>,
): Implementation {
  const prepared = new WeakMap<Subject, Sides | NoSide>();
  return {
    name,
    roles: ["caller", "callee"],
    targets: TARGETS,
    features: SWIFT_FEATURES,
    batchSize: BATCH_SIZE,
    async prepare(subjects, role) {
      const { units, omitted } = await obtain([...new Set(subjects)].filter((subject) => !prepared.has(subject)));
      for (const { subject, outcome, reason } of omitted) prepared.set(subject, { outcome, reason });
      for (const [subject, sides] of units.flatMap(sidesOf)) prepared.set(subject, sides);
      return subjects.map((subject) => {
        const found = prepared.get(subject) ?? { outcome: "unsupported", reason: `${name} has no code for this case` };
        return "outcome" in found ? found : found[role];
      });
    },
    close: async () => undefined,
  };
}
