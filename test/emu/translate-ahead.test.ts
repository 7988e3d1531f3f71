import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { type Assembler, openAssembler } from "../../emu/assembler.js";
import { type Machine, openMachine } from "../../emu/machine.js";
import { indexOf, trapAddress } from "../../emu/memory-map.js";
import { RegisterFile } from "../../emu/registers.js";
import { engines } from "./engines.js";

const DIALECTS = {
  x86_64: {
    names: { sum: "rax", condition: "rcx" },
    add: (amount) => `add rax, ${amount}`,
    jump: (label) => `jmp ${label}`,
    jumpIfSet: (label) => ["test rcx, rcx", `jnz ${label}`],
  },
  arm64: {
    names: { sum: "x0", condition: "x1" },
    add: (amount) => `add x0, x0, #${amount}`,
    jump: (label) => `b ${label}`,
    jumpIfSet: (label) => [`cbnz x1, ${label}`],
  },
};

const EXIT = { kind: "trap", index: 7 };
const IMPORTS = { exit: trapAddress(EXIT.index) };

for (const { name, present } of engines) {
  describe.skipIf(!present).each(["x86_64", "arm64"])(`${name} on %s`, (architecture) => suite(name, architecture));
}

function suite(engine, architecture) {
  const { names, add, jump, jumpIfSet } = DIALECTS[architecture];
  let machine: Machine;
  let assembler: Assembler;

  beforeEach(async () => {
    [machine, assembler] = await Promise.all([openMachine(architecture, { engine }), openAssembler(architecture)]);
  });
  afterEach(() => machine.close());

  const fork = (first, ifClear, ifSet, last) =>
    assembler.assemble([
      ...[add(first), ...jumpIfSet(".Lset"), add(ifClear), jump(".Ldone")],
      ...[".Lset:", add(ifSet), ".Ldone:", add(last), jump("@exit")],
    ]);

  function sumAt({ address }, condition) {
    machine.reset();
    const registers = new RegisterFile(architecture);
    registers.setAddress("pc", address);
    registers.setAddress(names.condition, condition);
    expect(machine.run(registers)).toEqual(EXIT);
    return registers.address(names.sum);
  }

  test.each([false, true])("a batch runs rightly whichever way it goes, when the guess is %s", (guess) => {
    machine.expectCases(12);
    const batch = [1, 2, 3, 4, 5, 6].map((first) => machine.loadAhead(fork(first, 10, 20, 100), IMPORTS, guess));
    expect(batch.map((code) => sumAt(code, 0))).toEqual([111, 112, 113, 114, 115, 116]);
    expect(batch.map((code) => sumAt(code, 1))).toEqual([121, 122, 123, 124, 125, 126]);
  });

  // Unicorn does not see the host's writes, so the blocks that it has translated keep their first meaning.
  test.runIf(engine === "native").each([
    [false, [1 + 4 + 64, 1 + 32 + 96]],
    [true, [1 + 8 + 96, 1 + 16 + 64]],
  ])("translates the blocks on the way and no others, when the guess is %s", (guess, sums) => {
    const loaded = machine.loadAhead(fork(1, 4, 16, 64), IMPORTS, guess);
    const other = fork(2, 8, 32, 96);
    machine.bytes.set(other.code.subarray(0, other.offsets.at(-1)), indexOf(loaded.address));
    expect([sumAt(loaded, 0), sumAt(loaded, 1)]).toEqual(sums);
  });

  test("keeps a batch for as many cases as were expected, and says when it is gone", () => {
    const lasts = (code, cases) => {
      for (let left = cases; left > 0; left--) machine.reset();
      return machine.stillHolds(code);
    };
    const batches = Array.from({ length: 10 }, () => {
      machine.expectCases(300);
      const code = machine.loadAhead(fork(1, 2, 3, 4), IMPORTS, false);
      expect(lasts(code, 300)).toBe(true);
      return code;
    });
    expect(machine.stillHolds(batches[0])).toBe(false);
  });

  test("leaves room for a case's own megabyte of code", () => {
    const large = assembler.assemble([jump("@exit"), ...new Array(30_000).fill(add(1))]);
    const loaded = Array.from({ length: 50 }, () => machine.loadAhead(large, IMPORTS, false));
    expect([loaded[0] === undefined, loaded.at(-1) === undefined]).toEqual([false, true]);
    machine.reset();
    expect(machine.stillHolds(loaded[0])).toBe(true);
    expect(machine.isMapped(machine.loadCode(new Uint8Array(2 ** 20)), 2 ** 20)).toBe(true);
  });
}
