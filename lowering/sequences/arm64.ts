// x15 points at the mailbox. x9 and q31 are temporaries, x10 holds an offset that no instruction can, and x11 is the
// cursor while storage is allocated.

import { alignUp } from "../layout/layout.js";
import { numbered } from "../targets/numbered.js";
import type { Target } from "../targets/target.js";
import { constant, routines } from "./arm64-routines.js";
import { ALLOCATION_UNIT, ASYNC_CONTEXT, type Emit, type InstructionSet, WITNESS } from "./instruction-set.js";
import { HEADER } from "./mailbox.js";
import { type Action, type Address, type Carrier, type Extent, scalarSize } from "./steps.js";

const MAILBOX = "x15";
const IMMEDIATE_LIMIT = 4096;

export const ARM64: InstructionSet = {
  findMailbox: (emit, address) => constant(emit, MAILBOX, address),
  render,
  routines,
};

function render(emit: Emit, action: Action, target: Target): void {
  const { asyncContext } = target.registers;
  switch (action.do) {
    case "send":
      return void send(emit, action.from, action.to);
    case "receive":
      return void receive(emit, action.from, action.to);
    case "set":
      return void emit`mov ${action.register}, #${action.value}`;
    case "enter":
      emit`stp x29, x30, [sp, #-16]!`;
      return void emit`mov x29, sp`;
    case "leave":
      emit`mov sp, x29`;
      return void emit`ldp x29, x30, [sp], #16`;
    case "startAllocating":
      if (action.inTask) loadWord(emit, "x11", HEADER.taskMemory);
      else emit`mov x11, sp`;
      return void emit`and x11, x11, #${CURSOR_MASK}`;
    case "allocate":
      allocate(emit, action.extent, action.skew);
      access(emit, "str", "x9", 8, MAILBOX, action.cell);
      if ("bytes" in action.extent) add(emit, "x9", "x9", action.extent.bytes);
      else emit`add x9, x9, x12`;
      return void access(emit, "str", "x9", 8, MAILBOX, action.cell + 8);
    case "claimStack":
      return void add(emit, "sp", "x11", -action.bytes);
    case "popArguments":
      if (action.bytes !== 0) add(emit, "sp", "sp", action.bytes);
      return;
    case "copy":
      return void copy(emit, action.from, action.to, action.extent);
    case "retain":
    case "release":
      loadWord(emit, "x0", action.reference);
      return void emit`bl @${action.do}`;
    case "destroy":
      add(emit, "x0", MAILBOX, action.value);
      loadWord(emit, "x1", action.metadata);
      return void emit`bl @destroy`;
    case "scramble":
      return void emit`bl @scramble`;
    case "call":
      return void branchThrough(emit, "blr", HEADER.callee);
    case "tailCall":
      return void branchThrough(emit, "br", HEADER.callee);
    case "return":
      return void emit`ret`;
    case "pushContext":
      loadWord(emit, "x9", HEADER.calleeContext);
      loadWord(emit, "x10", HEADER.continuation);
      emit`stp ${asyncContext}, x10, [x9, #${ASYNC_CONTEXT.parent}]`;
      return void emit`mov ${asyncContext}, x9`;
    case "popContext":
      return void emit`ldr ${asyncContext}, [${asyncContext}, #${ASYNC_CONTEXT.parent}]`;
    case "resume":
      emit`ldr x9, [${asyncContext}, #${ASYNC_CONTEXT.resume}]`;
      return void emit`br x9`;
    case "label":
      return void emit`.L${action.label}:`;
    case "jump":
      return void emit`b .L${action.label}`;
    case "jumpIfThrown":
      loadWord(emit, "x9", HEADER.thrown);
      return void emit`cbnz x9, .L${action.label}`;
    case "instructions":
      for (const line of action.lines) emit`${line}`;
      return;
  }
}

function send(emit: Emit, from: number, { location, size }: Carrier): void {
  const register = location.kind === "register" ? location.name : temporaryFor(size);
  access(emit, "ldr", register, size, MAILBOX, from);
  if (location.kind === "stack") access(emit, "str", register, size, "sp", location.offset);
}

function receive(emit: Emit, { location, size }: Carrier, to: number): void {
  const register = location.kind === "register" ? location.name : temporaryFor(size);
  if (location.kind === "stack") access(emit, "ldr", register, size, "sp", location.offset);
  access(emit, "str", register, size, MAILBOX, to);
}

function temporaryFor(size: number): string {
  return size > 8 ? "v31" : "x9";
}

/** The name of each register as it is used for 1, 2, 4, 8 and 16 bytes. */
const VIEWS = new Map<string, readonly string[]>([
  ...numbered("", 0, 30).map((it) => [`x${it}`, [..."wwwx"].map((view) => view + it)] as const),
  ...numbered("", 0, 31).map((it) => [`v${it}`, [..."bhsdq"].map((view) => view + it)] as const),
]);
const NARROW_LOADS = ["ldrb", "ldrh"];
const NARROW_STORES = ["strb", "strh"];

function access(emit: Emit, verb: "ldr" | "str", register: string, size: number, base: string, offset: number): void {
  const scale = 31 - Math.clz32(size);
  const view = VIEWS.get(register)?.[scale] ?? register;
  const isNarrow = size <= 2 && register[0] === "x";
  const operation = isNarrow ? (verb === "ldr" ? NARROW_LOADS : NARROW_STORES)[scale] : verb;
  if (offset % size === 0 && offset < IMMEDIATE_LIMIT * size) emit`${operation} ${view}, [${base}, #${offset}]`;
  else {
    constant(emit, "x10", offset);
    emit`${operation} ${view}, [${base}, x10]`;
  }
}

function loadWord(emit: Emit, register: string, offset: number): void {
  access(emit, "ldr", register, 8, MAILBOX, offset);
}

function add(emit: Emit, to: string, from: string, amount: number): void {
  const verb = amount < 0 ? "sub" : "add";
  const high = Math.floor(Math.abs(amount) / IMMEDIATE_LIMIT);
  if (high > 0) emit`${verb} ${to}, ${from}, #${high}, lsl #12`;
  emit`${verb} ${to}, ${high > 0 ? to : from}, #${Math.abs(amount) % IMMEDIATE_LIMIT}`;
}

const CURSOR_MASK = `0x${BigInt.asUintN(64, BigInt(-ALLOCATION_UNIT)).toString(16)}`;

/** Leaves the address in x9, and a size that it had to look up in x12. */
function allocate(emit: Emit, extent: Extent, skew: number): void {
  if ("bytes" in extent) {
    add(emit, "x11", "x11", -alignUp(extent.bytes + extent.alignment + ALLOCATION_UNIT, ALLOCATION_UNIT));
    add(emit, "x9", "x11", extent.alignment + skew);
    return;
  }
  loadWord(emit, "x9", extent.metadata);
  emit`ldur x9, [x9, #${WITNESS.table}]`;
  emit`ldr x12, [x9, #${WITNESS.size}]`;
  emit`sub x11, x11, x12`;
  emit`sub x11, x11, #${2 * ALLOCATION_UNIT}`;
  emit`and x11, x11, #${CURSOR_MASK}`;
  // The lowest byte of the flags is the alignment less one.
  emit`ldrb w9, [x9, #${WITNESS.flags}]`;
  emit`add x9, x11, x9`;
  add(emit, "x9", "x9", 1 + skew);
}

function copy(emit: Emit, from: Address, to: Address, extent: Extent): void {
  const size = scalarSize(extent);
  if (size === undefined) {
    loadAddress(emit, "x0", to);
    loadAddress(emit, "x1", from);
    if ("bytes" in extent) constant(emit, "x2", extent.bytes);
    else loadWord(emit, "x2", extent.metadata);
    emit`bl @${"bytes" in extent ? "copy" : "copyValue"}`;
    return;
  }
  accessAt(emit, "ldr", from, size);
  accessAt(emit, "str", to, size);
}

/** The value is in x2. */
function accessAt(emit: Emit, verb: "ldr" | "str", address: Address, size: number): void {
  if (typeof address === "number") access(emit, verb, "x2", size, MAILBOX, address);
  else {
    loadAddress(emit, "x0", address);
    access(emit, verb, "x2", size, "x0", 0);
  }
}

function loadAddress(emit: Emit, register: string, address: Address): void {
  if (typeof address === "number") add(emit, register, MAILBOX, address);
  else loadWord(emit, register, address.pointer);
}

function branchThrough(emit: Emit, verb: "blr" | "br", offset: number): void {
  loadWord(emit, "x9", offset);
  emit`${verb} x9`;
}
