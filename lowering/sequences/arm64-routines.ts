import type { Target } from "../targets/target.js";
import { asm } from "./asm.js";
import { LOG_ENTRY_SIZE, type ReferenceLog } from "./instruction-set.js";

export function routines(target: Target, log: ReferenceLog): string[] {
  return [...COPY, ...scramble(target), ...logging(log), ".Lnothing:", "ret"];
}

/** Sixteen bits at a time. */
export function constant(register: string, value: number): string[] {
  const lines: string[] = [];
  for (let shift = 0, rest = value; rest > 0; shift += 16, rest = Math.floor(rest / 65536)) {
    if (rest % 65536 > 0)
      lines.push(asm`${lines.length === 0 ? "movz" : "movk"} ${register}, #${rest % 65536}, lsl #${shift}`);
  }
  return lines.length > 0 ? lines : [asm`mov ${register}, #0`];
}

/** From the end, by words and then by bytes. */
const COPY = [
  ".Lcopy:",
  "cmp x2, #8",
  "b.lo .Lbytes",
  "sub x2, x2, #8",
  "ldr x9, [x1, x2]",
  "str x9, [x0, x2]",
  "b .Lcopy",
  ".Lbytes:",
  "cbz x2, .Lnothing",
  "sub x2, x2, #1",
  "ldrb w9, [x1, x2]",
  "strb w9, [x0, x2]",
  "b .Lbytes",
];

function scramble({ registers }: Target): string[] {
  const overwrite = (name: string): string => (name.startsWith("v") ? `dup ${name}.2d, x0` : `mov ${name}, x0`);
  return [
    ".Lscramble:",
    "mov x0, #0xc3c3c3c3c3c3c3c3",
    ...registers.scratch.filter((name) => name !== "x0").map(overwrite),
    // Only the low half of a callee-saved vector register is preserved.
    ...registers.calleeSaved.filter((name) => name.startsWith("v")).map((name) => `ins ${name}.d[1], x0`),
    "ret",
  ];
}

function logging({ address, capacity, whenFull }: ReferenceLog): string[] {
  return [
    ".Lretain:",
    "mov x9, #1",
    "b .Lappend",
    ".Lrelease:",
    "mov x9, #0",
    ".Lappend:",
    ...constant("x11", address),
    ...constant("x12", capacity),
    "ldr x10, [x11]",
    "cmp x10, x12",
    "b.hs .Lfull",
    "add x12, x11, x10",
    "stp x9, x0, [x12, #8]",
    "str x30, [x12, #24]",
    `add x10, x10, #${LOG_ENTRY_SIZE}`,
    "str x10, [x11]",
    "ret",
    ".Lfull:",
    ...constant("x10", whenFull),
    "br x10",
  ];
}
