import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Refusal } from "../../lowering/refusal.js";
import type { Target } from "../../lowering/targets/target.js";
import { parseCase, parseSources, readText, type SavedCase } from "../cases/read-case.js";
import { subjectOf } from "../cases/subject.js";
import { checkValues } from "../cases/value-shapes.js";
import { onFile, packageRoot } from "../files.js";
import { randomValues } from "../generate/values.js";
import { inFile } from "../input-error.js";
import type { Attempt } from "../shrink/shrink.js";

/** For a function that has no values of its own. */
const VALUE_SEEDS = [1, 2, 3, 4, 5, 6];

export function shippedCorpus(): string {
  return join(packageRoot(), "corpus");
}

/** The Swift files at any depth, in a fixed order. */
export function corpusFiles(folder: string): string[] {
  const names = onFile(folder, "read", () => readdirSync(folder, { recursive: true, encoding: "utf8" }));
  return names
    .filter((name) => name.endsWith(".swift"))
    .sort()
    .map((name) => join(folder, name));
}

const loaded = new WeakMap<readonly string[], Map<Target, readonly Attempt[]>>();

export function corpusAttempts(files: readonly string[], target: Target): readonly Attempt[] {
  const attempts = loaded.get(files)?.get(target) ?? files.flatMap((file) => attemptsInFile(file, target));
  loaded.set(files, (loaded.get(files) ?? new Map<Target, readonly Attempt[]>()).set(target, attempts));
  return attempts;
}

/** A saved case with its values, or else every function in the file with values made for it. */
export function attemptsInFile(path: string, target: Target): Attempt[] {
  const text = readText(path);
  const saved = parseCase(text, path);
  if (saved) return onTarget(saved, target);
  return parseSources(text, path, target).map((source) => {
    const subject = subjectOf(source, target);
    return {
      subject,
      values: inFile(path, () => VALUE_SEEDS.map((seed) => randomValues(subject.plan, seed)), source.call.line),
    };
  });
}

/** A case runs on every target that has its types. Its own has them, or it would not have been read. */
function onTarget({ source, values }: SavedCase, target: Target): Attempt[] {
  try {
    const subject = subjectOf(source, target);
    checkValues(subject.plan, values, () => 1);
    return [{ subject, values: [values] }];
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}
