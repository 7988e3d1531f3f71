import { TARGETS } from "../../../lowering/targets/index.js";
import type { Target } from "../../../lowering/targets/target.js";
import { SWIFT_FEATURES } from "../../cases/features.js";
import type { Subject } from "../../cases/subject.js";
import type { Role } from "../../checks/violation.js";
import type { Implementation, NoSide } from "../../sides/side.js";
import type { Compiler } from "../toolchain/compiler.js";
import { requireTarget } from "../toolchain/require-target.js";
import { build } from "./build.js";
import { type Sides, sidesOf } from "./run/side.js";
import { whyUnsupported } from "./source/limits.js";

/** Two families. Larger batches save little, and cost more to compile again when a case is rejected. */
const BATCH_SIZE = 200;

/** Callers and callees that `compiler` makes. A target that it lacks is a SetupError when first asked for. */
export async function openSwiftc(name: string, compiler: Compiler): Promise<Implementation> {
  const provenTargets = new Set<Target>();
  // Both roles come out of one build, and the second is usually asked for next.
  const prepared = new WeakMap<Subject, Sides | NoSide>();

  async function compile(subjects: readonly Subject[], target: Target): Promise<void> {
    if (!provenTargets.has(target)) await requireTarget(compiler, target);
    provenTargets.add(target);
    const supported: Subject[] = [];
    for (const subject of subjects) {
      const reason = whyUnsupported(subject);
      if (reason === undefined) supported.push(subject);
      else prepared.set(subject, { outcome: "unsupported", reason });
    }
    const { units, rejected } = await build(compiler, supported);
    for (const [subject, reason] of rejected) prepared.set(subject, { outcome: "rejected", reason });
    for (const [subject, sides] of units.flatMap((unit) => [...sidesOf(unit)])) prepared.set(subject, sides);
  }

  return {
    ...swiftcImplementation(name, prepared),
    async prepare(subjects, role) {
      const fresh = [...new Set(subjects)].filter((subject) => !prepared.has(subject));
      if (fresh[0]) await compile(fresh, fresh[0].plan.call.target);
      return swiftcImplementation(name, prepared).prepare(subjects, role);
    },
  };
}

/** Serves the sides that are in `prepared`, and no others. */
export function swiftcImplementation(name: string, prepared: WeakMap<Subject, Sides | NoSide>): Implementation {
  return {
    name,
    roles: ["caller", "callee"],
    targets: TARGETS,
    features: SWIFT_FEATURES,
    batchSize: BATCH_SIZE,
    prepare: async (subjects, role: Role) =>
      subjects.map((subject) => {
        const found = prepared.get(subject) ?? { outcome: "unsupported", reason: `${name} has no code for this case` };
        return "outcome" in found ? found : found[role];
      }),
    close: async () => undefined,
  };
}
