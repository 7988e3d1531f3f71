// The recordings that are shipped: one for each target and optimisation level, each with every feature.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { TARGETS } from "../../../lowering/targets/index.js";
import type { Target } from "../../../lowering/targets/target.js";
import { type FeatureSet, featureSet, featuresOf, isSubset, SWIFT_FEATURES } from "../../cases/features.js";
import { type Subject, subjectOf } from "../../cases/subject.js";
import { onFile, replaceFile } from "../../files.js";
import { familyOf } from "../../generate/arbitrary.js";
import type { Compiler } from "../toolchain/compiler.js";
import { knownFaults } from "./known-faults.js";
import { RECORDING_SUFFIX, recordSwiftc } from "./recording.js";
import { isLikelyToCrash } from "./source/limits.js";

const LEVELS = ["-Onone", "-O"];
/** So that no two recordings hold the same family. */
const SEEDS_PER_RECORDING = 1000;

/** Writes the recordings into `folder`, over any that are there, and returns their paths. */
export async function recordSample(compiler: Compiler, folder: string): Promise<string[]> {
  onFile(folder, "write", () => mkdirSync(folder, { recursive: true }));
  const paths: string[] = [];
  for (const target of TARGETS) {
    for (const level of LEVELS) {
      const atLevel = { ...compiler, flags: [...compiler.flags, level] };
      const subjects = familyWithEveryFeature(atLevel, target, SEEDS_PER_RECORDING * paths.length);
      const path = join(folder, `${target.name}${level}${RECORDING_SUFFIX}`);
      replaceFile(path, await recordSwiftc(atLevel, subjects));
      paths.push(path);
    }
  }
  return paths;
}

export function swiftFeaturesOn(target: Target): FeatureSet {
  return target.architecture === "x86_64" ? SWIFT_FEATURES : SWIFT_FEATURES & ~featureSet(["float80"]);
}

function familyWithEveryFeature(compiler: Compiler, target: Target, firstSeed: number): Subject[] {
  const features = swiftFeaturesOn(target);
  const isSound = (subject: Subject): boolean =>
    !isLikelyToCrash(subject) && !Object.values(knownFaults(compiler, subject)).some(Boolean);
  for (let seed = firstSeed; seed < firstSeed + SEEDS_PER_RECORDING; seed++) {
    const draws = familyOf(seed, { target, features, convention: "current" });
    const subjects = draws.map(({ source }) => subjectOf(source, target)).filter(isSound);
    if (
      isSubset(
        features,
        subjects.reduce((set, subject) => set | featuresOf(subject), 0),
      )
    )
      return subjects;
  }
  throw new RangeError(`the generator makes no family with every feature on ${target.name}`);
}
