// The same machine code with nothing watching: the caller calls the callee directly, in one run.

import type { AssembledLines } from "../../emu/assembler.js";
import { MEMORY_BASE, trapAddress } from "../../emu/memory-map.js";
import type { RegisterFile } from "../../emu/registers.js";
import type { Plan } from "../../lowering/plan.js";
import { HEADER } from "../../lowering/sequences/mailbox.js";
import type { CallValues } from "../cases/case.js";
import type { Role } from "../checks/violation.js";
import type { Driver } from "../run/execute.js";
import { CASE_HEAP, MAILBOX_ADDRESS, REFERENCE_LOG } from "../run/memory.js";
import type { Rig } from "../run/rig.js";
import { TRAP } from "../runtime/runtime.js";
import { assembleSteps, sideFor, stepsFor } from "../sides/own.js";

export interface BareCase {
  readonly code: Readonly<Record<Role, AssembledLines>>;
  readonly memory: readonly { readonly address: number; readonly bytes: Uint8Array }[];
  readonly registers: RegisterFile;
  /** From the start of the caller. */
  readonly continuation: number;
}

/** Runs a case under the checks, and keeps the state from which it started. */
export function capture(rig: Rig, plan: Plan, values: CallValues): BareCase {
  const pairing = { reference: plan, caller: sideFor(plan, "caller"), callee: sideFor(plan, "callee") };
  const { memory, caseHeap } = rig.runtime;
  const copy = (address: number, size: number): Uint8Array => Uint8Array.from(memory.bytes(address, size));
  let start: Omit<BareCase, "code"> | undefined;
  const driver: Driver = (registers, options) => {
    const { size } = plan.mailbox;
    const regions = [
      { address: MAILBOX_ADDRESS.caller, size },
      { address: MAILBOX_ADDRESS.callee, size },
      { address: CASE_HEAP.address, size: caseHeap.allocate(0) - CASE_HEAP.address },
    ];
    start ??= {
      memory: regions.map((region) => ({ address: region.address, bytes: copy(region.address, region.size) })),
      registers: registers.clone(),
      continuation: plan.signature.async
        ? memory.word(MAILBOX_ADDRESS.caller + HEADER.continuation) - registers.address("pc")
        : 0,
    };
    return rig.machine.run(registers, options);
  };
  rig.run(pairing, values, { driver });
  const codeOf = (role: Role): AssembledLines => assembleSteps(rig.assembler, stepsFor(plan, role), plan, role);
  if (start === undefined) throw new Error("the case did not start");
  return { ...start, code: { caller: codeOf("caller"), callee: codeOf("callee") } };
}

export function runBare({ machine, runtime, target }: Rig, bare: BareCase, registers: RegisterFile): void {
  const { memory } = runtime;
  const { link, stackPointer } = target.registers;
  const load = (lines: AssembledLines): number => {
    const address = machine.loadLines(lines, runtime.routines);
    machine.shareEnding(lines, address);
    return address;
  };
  machine.reset();
  for (const { address, bytes } of bare.memory) machine.bytes.set(bytes, address - MEMORY_BASE);
  memory.setWord(REFERENCE_LOG.address, 0);
  memory.setWord(MAILBOX_ADDRESS.caller + HEADER.callee, load(bare.code.callee));
  const caller = load(bare.code.caller);
  memory.setWord(MAILBOX_ADDRESS.caller + HEADER.continuation, caller + bare.continuation);
  registers.copyFrom(bare.registers);
  registers.setAddress("pc", caller);
  if (!link) memory.setWord(registers.address(stackPointer), trapAddress(TRAP.finished));
  for (;;) {
    const stop = machine.run(registers);
    if (stop.kind !== "trap") throw new Error("the bare run crashed");
    if (stop.index === TRAP.finished) return;
    // A value witness, which here does nothing.
    registers.setAddress("pc", runtime.routines.nothing);
  }
}
