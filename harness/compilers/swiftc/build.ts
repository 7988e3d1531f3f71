import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { CASE_MODULE } from "../../cases/modules.js";
import type { Subject } from "../../cases/subject.js";
import type { Role } from "../../checks/violation.js";
import type { NoSide } from "../../sides/side.js";
import type { Compiler } from "../toolchain/compiler.js";
import { locatedErrors } from "../toolchain/diagnostics.js";
import { type Attempt, isolateFailures } from "../toolchain/isolate.js";
import { type FailedRun, runCompiler } from "../toolchain/run.js";
import { withScratchFolder } from "../toolchain/scratch.js";
import { knownFaults } from "./known-faults.js";
import { isLikelyToCrash, whyUnsupported } from "./source/limits.js";
import { type ModuleText, prefixOf, withoutPrefixes, writeProgram } from "./source/program.js";

/** The machine code of some cases, which are numbered by their places in the list. */
export interface Unit {
  readonly library: Uint8Array;
  readonly client: Uint8Array;
  readonly cases: readonly CompiledCase[];
}

export interface CompiledCase {
  readonly subject: Subject;
  /** What the names of its types start with in the objects. */
  readonly prefix: string;
  readonly remarks: Partial<Record<Role, string>>;
}

/** Each subject is in one unit, or is omitted. */
export interface Build {
  readonly units: readonly Unit[];
  readonly omitted: readonly (NoSide & { readonly subject: Subject })[];
}

const FRONTEND_FLAGS = [
  "-enable-builtin-module",
  // The runtime's stand-ins can follow calls of metadata accessors, but cannot demangle.
  "-disable-concrete-type-metadata-mangled-name-accessors",
  "-disable-reflection-metadata",
  "-disable-implicit-string-processing-module-import",
];
const FLAGS = [
  ..."-c -wmo -parse-as-library -suppress-warnings -diagnostic-style llvm -disable-cmo -I .".split(" "),
  ...FRONTEND_FLAGS.flatMap((flag) => ["-Xfrontend", flag]),
];
const LIBRARY_FLAGS = ["-emit-module", "-no-emit-module-separately-wmo", "-avoid-emit-module-source-info"];
const CLIENT_MODULE = "Client";

export async function build(compiler: Compiler, subjects: readonly Subject[]): Promise<Build> {
  const units: Unit[] = [];
  const omitted: Build["omitted"][number][] = [];
  const batches = new Map<string | Subject, Subject[]>();
  for (const subject of subjects) {
    const reason = whyUnsupported(subject);
    // A crash costs the whole batch another compile, so a likely one goes alone.
    const key = isLikelyToCrash(subject)
      ? subject
      : `${subject.plan.call.target.name} ${subject.source.libraryEvolution}`;
    if (reason === undefined) batches.set(key, [...(batches.get(key) ?? []), subject]);
    else omitted.push({ subject, outcome: "unsupported", reason });
  }
  for (const batch of batches.values()) {
    const isolation = await isolateFailures(batch, (some) => compile(compiler, some));
    units.push(...isolation.batches.map(({ product }) => product));
    for (const { item, kind, message } of isolation.rejected)
      omitted.push({ subject: item, outcome: "rejected", reason: `swiftc ${FAILURES[kind]}: ${tidied(message)}` });
  }
  return { units, omitted };
}

const FAILURES = { rejected: "rejected the case", crashed: "crashed", "timed-out": "timed out" } as const;

/** Drops what differs between cases that fail alike, and the folders of whoever built the compiler. */
function tidied(message: string): string {
  return withoutPrefixes(message)
    .replace(/^\w+\.swift:\d+:\d+: |^swift-frontend: /, "")
    .replace(/(?<=^|\s)\/\S*\/(?=[\w.]+:\d+)/g, "");
}

/** The subjects share a target. */
function compile(compiler: Compiler, subjects: readonly Subject[]): Promise<Attempt<Subject, Unit>> {
  const { library, client } = writeProgram(subjects);
  const common = [...FLAGS, ...subjects.slice(0, 1).flatMap(({ plan }) => ["-target", plan.call.target.triple])];
  const evolution = subjects[0]?.source.libraryEvolution ? ["-enable-library-evolution"] : [];
  const modules = [
    { name: CASE_MODULE, source: library, flags: [...LIBRARY_FLAGS, ...evolution] },
    { name: CLIENT_MODULE, source: client, flags: [] },
  ];
  return withScratchFolder(async (cwd) => {
    for (const { name, source, flags } of modules) {
      await writeFile(join(cwd, `${name}.swift`), source.text);
      const args = [...common, ...flags, "-module-name", name, `${name}.swift`, "-o", `${name}.o`];
      const run = await runCompiler(compiler, args, { cwd });
      if (run.kind !== "succeeded")
        return { ...run, suspects: blamed(run, source).flatMap((number) => subjects[number] ?? []) };
    }
    const object = (name: string): Promise<Uint8Array> => readFile(join(cwd, `${name}.o`));
    const cases = subjects.map((subject) => ({
      subject,
      prefix: prefixOf(subject.source.declarations),
      remarks: knownFaults(compiler, subject),
    }));
    return {
      kind: "compiled",
      product: { library: await object(CASE_MODULE), client: await object(CLIENT_MODULE), cases },
    };
  });
}

/** The cases that errors point into, or else the one that swiftc was working on as it crashed. */
function blamed({ stderr }: FailedRun, source: ModuleText): number[] {
  const located = locatedErrors(stderr).flatMap(({ line }) => source.caseAt(line) ?? []);
  const named = /swiftcall(?:_caller|callee)(\d+)x/.exec(stderr)?.[1];
  return located.length > 0 || named === undefined ? located : [Number(named)];
}
