// `npm run bench [CASES]`. docs/speed.md has the method and the figures.

import { SetupError } from "../../emu/setup-error.js";
import { targetNamed } from "../../lowering/targets/index.js";
import { grouped, table } from "../report/terminal.js";
import { openImplementation } from "../sides/open.js";
import { type Measurement, measure, measureCompiler } from "./measure.js";

const WARM_UP = 20_000;
const COMPILED_CASES = 300;
const TARGETS = [targetNamed("x86_64-linux"), targetNamed("arm64-linux")];
const cases = 2000 * Math.ceil((Number(process.argv[2]) || 20_000) / 2000);

const swiftc = await openImplementation("swiftc -Onone", 0).catch((error: unknown) => {
  if (!(error instanceof SetupError)) throw error;
  console.error(`Leaving swiftc out: ${error.message}`);
  return undefined;
});

const columns: (Measurement & { readonly swiftc: number })[] = [];
for (const target of TARGETS) {
  console.error(`Measuring ${target.name}`);
  const ours = await measure(target, WARM_UP, cases);
  columns.push({
    ...ours,
    swiftc: swiftc ? await measureCompiler(swiftc, target, WARM_UP, COMPILED_CASES) : Number.NaN,
  });
}
await swiftc?.close();

const row = (label: string, value: (column: (typeof columns)[number]) => string): string[] => [
  label,
  ...columns.map(value),
];
const rate = (microseconds: number): string =>
  microseconds > 10_000 ? (1e6 / microseconds).toFixed(1) : grouped(1e6 / microseconds);
const swiftcRows = [
  row("swiftc -Onone, cases/s", (it) => rate(it.swiftc)),
  row("fuzz's rate over swiftc's", (it) => `${(it.swiftc / it.fuzz).toFixed(0)}x`),
];
console.log(
  table([
    [`${grouped(cases)} cases, processor time`, ...TARGETS.map(({ name }) => name)],
    row("fuzz, cases/s", (it) => rate(it.fuzz)),
    row(`fuzz over the ${grouped(WARM_UP)} before, cases/s`, (it) => rate(it.warmingUp)),
    row("bare Unicorn, cases/s", (it) => rate(it.bare)),
    row("fuzz's time over bare Unicorn's", (it) => `${(it.fuzz / it.bare).toFixed(1)}x`),
    ...(swiftc ? swiftcRows : []),
    row("mean parameter count", (it) => it.meanParameters.toFixed(1)),
    row("distinct signatures", (it) => `${(100 * it.distinctShare).toFixed(1)}%`),
    ["microseconds per case in"],
    ...Object.keys(columns[0]?.stages ?? {}).map((name) => row(`  ${name}`, (it) => grouped(it.stages[name] ?? 0))),
  ]),
);
