import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { type Assembler, openAssembler } from "../../emu/assembler.js";
import { type Machine, openMachine } from "../../emu/machine.js";
import { STACK, trapAddress } from "../../emu/memory-map.js";
import { RegisterFile } from "../../emu/registers.js";
import { engines } from "./engines.js";

const DIALECTS = {
  x86_64: {
    names: { sum: "rax", turns: "rcx", exit: "rbx", sp: "rsp" },
    add: (amount) => `add rax, ${amount}`,
    jump: (label) => `jmp ${label}`,
    repeat: (label) => ["dec rcx", `jnz ${label}`],
    shortestJump: "jmp rbx",
  },
  arm64: {
    names: { sum: "x0", turns: "x1", exit: "x19", sp: "sp" },
    add: (amount) => `add x0, x0, #${amount}`,
    jump: (label) => `b ${label}`,
    repeat: (label) => ["subs x1, x1, #1", `b.ne ${label}`],
    shortestJump: "br x19",
  },
};

const EXIT = { kind: "trap", index: 7 };
/** More than it takes for each ending here to become known. */
const PIECES = [1, 2, 3, 4, 5, 6];

for (const { name, present } of engines) {
  describe.skipIf(!present).each(["x86_64", "arm64"])(`${name} on %s`, (architecture) => suite(name, architecture));
}

function suite(engine, architecture) {
  const { names, add, jump, repeat, shortestJump } = DIALECTS[architecture];
  const ending = (amount) => [jump(".Lnext"), ".Lnext:", add(amount), jump("@exit")];
  let machine: Machine;
  let assembler: Assembler;

  beforeEach(async () => {
    [machine, assembler] = await Promise.all([openMachine(architecture, { engine }), openAssembler(architecture)]);
  });
  afterEach(() => machine.close());

  /** `borrowed` is how many of the instructions that ran were another piece's. */
  function run(lines) {
    machine.reset();
    const assembled = assembler.assemble(lines);
    const start = machine.loadLines(assembled, { exit: trapAddress(EXIT.index) });
    machine.shareEnding(assembled, start);
    const registers = new RegisterFile(architecture);
    registers.setAddress("pc", start);
    registers.setAddress(names.sp, STACK.address + STACK.size);
    registers.setAddress(names.exit, trapAddress(EXIT.index));
    registers.setAddress(names.turns, 3);
    let borrowed = 0;
    const onInstruction = (address) => {
      if (address < start || address >= start + assembled.code.length) borrowed++;
    };
    expect(machine.run(registers, { limit: 1000, observer: { onInstruction, onWrite() {} } })).toEqual(EXIT);
    return { sum: registers.address(names.sum), borrowed };
  }

  test("a piece finishes in an earlier one that ends alike", () => {
    const runs = PIECES.map((first) => run([add(first), ...ending(100)]));
    expect(runs.map(({ sum }) => sum)).toEqual([101, 102, 103, 104, 105, 106]);
    // The ending's three instructions, and the jump by which their owner borrows the last of them in its turn.
    expect([runs[0].borrowed, runs.at(-1).borrowed]).toEqual([0, 4]);
  });

  test("one line that differs is the piece's own", () => {
    for (const first of PIECES) run([add(first), ...ending(100)]);
    expect(run([add(1), ...ending(50)])).toEqual({ sum: 51, borrowed: 1 });
  });

  test("a loop is not shared, since it goes back to lines that may differ", () => {
    const sums = PIECES.map((step) => run([".Lagain:", add(step), ...repeat(".Lagain"), ...ending(100)]).sum);
    expect(sums).toEqual([103, 106, 109, 112, 115, 118]);
  });

  test("the jump does not spill over a label", () => {
    const lines = (first) => [jump(".Lover"), add(first), shortestJump, ".Lover:", add(100), jump("@exit")];
    expect(PIECES.map((first) => run(lines(first)).sum)).toEqual(PIECES.map(() => 100));
  });

  test("nothing is shared with code that has been cleared away", () => {
    for (const first of PIECES) run([add(first), ...ending(100)]);
    for (let count = 0; count < 2000; count++) machine.reset();
    expect(run([add(1), ...ending(100)])).toEqual({ sum: 101, borrowed: 0 });
  });

  test("nor with lines that were numbered by another assembler", async () => {
    for (const _ of PIECES) run([add(1), ...ending(100)]);
    assembler = await openAssembler(architecture);
    expect(run([add(1), ...ending(50)])).toEqual({ sum: 51, borrowed: 0 });
  });
}
