// The same machine code with nothing watching: the caller calls the callee directly, in one run.

import type { AssembledLines } from "../../emu/assembler.js";
import { MEMORY_BASE, trapAddress } from "../../emu/memory-map.js";
import { RegisterFile } from "../../emu/registers.js";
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
  readonly throws: boolean;
}

/** Runs a case under the checks, and keeps the state from which it started. */
export function capture(rig: Rig, plan: Plan, values: CallValues): BareCase {
  const pairing = { reference: plan, caller: sideFor(plan, "caller"), callee: sideFor(plan, "callee") };
  const { memory, caseHeap } = rig.runtime;
  const copy = (address: number, size: number): Uint8Array => Uint8Array.from(memory.bytes(address, size));
  let start: Omit<BareCase, "code" | "throws"> | undefined;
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
  return { ...start, throws: values.throws, code: { caller: codeOf("caller"), callee: codeOf("callee") } };
}

/** Translates the whole batch first, as a campaign does. */
export function runBare(rig: Rig, batch: readonly BareCase[]): void {
  const { machine, runtime, target } = rig;
  const registers = new RegisterFile(target.architecture);
  const load = ({ code, throws }: BareCase, role: Role): number => {
    const loaded = machine.loadAhead(code[role], runtime.routines, throws);
    if (loaded === undefined) throw new RangeError("there is no room for the batch's code");
    return loaded.address;
  };
  machine.expectCases(batch.length);
  const loaded = batch.map((bare) => ({ bare, callee: load(bare, "callee"), caller: load(bare, "caller") }));
  for (const it of loaded) runLoaded(rig, it, registers);
}

function runLoaded(
  { machine, runtime, target }: Rig,
  { bare, caller, callee }: { readonly bare: BareCase } & Readonly<Record<Role, number>>,
  registers: RegisterFile,
): void {
  const { memory } = runtime;
  const { link, stackPointer } = target.registers;
  machine.reset();
  for (const { address, bytes } of bare.memory) machine.bytes.set(bytes, address - MEMORY_BASE);
  memory.setWord(REFERENCE_LOG.address, 0);
  memory.setWord(MAILBOX_ADDRESS.caller + HEADER.callee, callee);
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
