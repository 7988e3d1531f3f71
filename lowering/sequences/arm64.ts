// x15 points at the mailbox. x9 and q31 are temporaries, x10 holds an offset that no instruction can, and x11 is the
// cursor while storage is allocated.

import { alignUp } from "../layout/layout.js";
import type { Target } from "../targets/target.js";
import { constant, routines } from "./arm64-routines.js";
import { asm } from "./asm.js";
import { ALLOCATION_UNIT, ASYNC_CONTEXT, type InstructionSet, WITNESS } from "./instruction-set.js";
import { HEADER } from "./mailbox.js";
import { type Action, type Address, type Carrier, type Extent, scalarSize } from "./steps.js";

const MAILBOX = "x15";
const IMMEDIATE_LIMIT = 4096;

export const ARM64: InstructionSet = { findMailbox: (address) => constant(MAILBOX, address), render, routines };

function render(action: Action, target: Target, lines: string[]): void {
  const { asyncContext } = target.registers;
  switch (action.do) {
    case "send":
      return void send(lines, action.from, action.to);
    case "receive":
      return void receive(lines, action.from, action.to);
    case "set":
      return void lines.push(asm`mov ${action.register}, #${action.value}`);
    case "enter":
      return void lines.push("stp x29, x30, [sp, #-16]!", "mov x29, sp");
    case "leave":
      return void lines.push("mov sp, x29", "ldp x29, x30, [sp], #16");
    case "startAllocating":
      if (action.inTask) loadWord(lines, "x11", HEADER.taskMemory);
      else lines.push("mov x11, sp");
      return void lines.push(ALIGN_CURSOR);
    case "allocate":
      allocate(lines, action.extent, action.skew);
      return void access(lines, "str", "x9", 8, MAILBOX, action.cell);
    case "claimStack":
      return void add(lines, "sp", "x11", -action.bytes);
    case "popArguments":
      if (action.bytes !== 0) add(lines, "sp", "sp", action.bytes);
      return;
    case "copy":
      return void copy(lines, action.from, action.to, action.extent);
    case "retain":
    case "release":
      loadWord(lines, "x0", action.reference);
      return void branchThrough(lines, "blr", HEADER[action.do]);
    case "destroy":
      add(lines, "x0", MAILBOX, action.value);
      loadWord(lines, "x1", action.metadata);
      return void lines.push(asm`ldur x9, [x1, #${WITNESS.table}]`, asm`ldr x9, [x9, #${WITNESS.destroy}]`, "blr x9");
    case "scramble":
      return void branchThrough(lines, "blr", HEADER.scramble);
    case "call":
      return void branchThrough(lines, "blr", HEADER.callee);
    case "tailCall":
      return void branchThrough(lines, "br", HEADER.callee);
    case "return":
      return void lines.push("ret");
    case "pushContext":
      loadWord(lines, "x9", HEADER.calleeContext);
      loadWord(lines, "x10", HEADER.continuation);
      return void lines.push(
        asm`stp ${asyncContext}, x10, [x9, #${ASYNC_CONTEXT.parent}]`,
        asm`mov ${asyncContext}, x9`,
      );
    case "popContext":
      return void lines.push(asm`ldr ${asyncContext}, [${asyncContext}, #${ASYNC_CONTEXT.parent}]`);
    case "resume":
      return void lines.push(asm`ldr x9, [${asyncContext}, #${ASYNC_CONTEXT.resume}]`, "br x9");
    case "label":
      return void lines.push(asm`.L${action.label}:`);
    case "jump":
      return void lines.push(asm`b .L${action.label}`);
    case "jumpIfThrown":
      loadWord(lines, "x9", HEADER.thrown);
      return void lines.push(asm`cbnz x9, .L${action.label}`);
    case "instructions":
      return void lines.push(...action.lines);
  }
}

function send(lines: string[], from: number, { location, size }: Carrier): void {
  const register = location.kind === "register" ? location.name : temporaryFor(size);
  access(lines, "ldr", register, size, MAILBOX, from);
  if (location.kind === "stack") access(lines, "str", register, size, "sp", location.offset);
}

function receive(lines: string[], { location, size }: Carrier, to: number): void {
  const register = location.kind === "register" ? location.name : temporaryFor(size);
  if (location.kind === "stack") access(lines, "ldr", register, size, "sp", location.offset);
  access(lines, "str", register, size, MAILBOX, to);
}

function temporaryFor(size: number): string {
  return size > 8 ? "v31" : "x9";
}

const VECTOR_VIEWS: Readonly<Record<number, string>> = { 1: "b", 2: "h", 4: "s", 8: "d", 16: "q" };

function access(
  lines: string[],
  verb: "ldr" | "str",
  register: string,
  size: number,
  base: string,
  offset: number,
): void {
  const isVector = register.startsWith("v");
  const view = isVector ? (VECTOR_VIEWS[size] ?? "q") : size === 8 ? "x" : "w";
  const suffix = isVector || size > 2 ? "" : size === 2 ? "h" : "b";
  const fits = offset % size === 0 && offset < IMMEDIATE_LIMIT * size;
  if (!fits) lines.push(...constant("x10", offset));
  const operation = asm`${verb}${suffix} ${view}${Number(register.slice(1))}`;
  lines.push(fits ? asm`${operation}, [${base}, #${offset}]` : asm`${operation}, [${base}, x10]`);
}

function loadWord(lines: string[], register: string, offset: number): void {
  if (offset < 8 * IMMEDIATE_LIMIT) lines.push(asm`ldr ${register}, [x15, #${offset}]`);
  else access(lines, "ldr", register, 8, MAILBOX, offset);
}

function add(lines: string[], to: string, from: string, amount: number): void {
  const verb = amount < 0 ? "sub" : "add";
  const high = Math.floor(Math.abs(amount) / IMMEDIATE_LIMIT);
  if (high > 0) lines.push(asm`${verb} ${to}, ${from}, #${high}, lsl #12`);
  lines.push(asm`${verb} ${to}, ${high > 0 ? to : from}, #${Math.abs(amount) % IMMEDIATE_LIMIT}`);
}

const ALIGN_CURSOR = `and x11, x11, #0x${BigInt.asUintN(64, BigInt(-ALLOCATION_UNIT)).toString(16)}`;

/** Leaves the address in x9. */
function allocate(lines: string[], extent: Extent, skew: number): void {
  if ("bytes" in extent) {
    add(lines, "x11", "x11", -alignUp(extent.bytes + extent.alignment + ALLOCATION_UNIT, ALLOCATION_UNIT));
    add(lines, "x9", "x11", extent.alignment + skew);
    return;
  }
  loadSize(lines, "x10", extent);
  lines.push("sub x11, x11, x10", asm`sub x11, x11, #${2 * ALLOCATION_UNIT}`, ALIGN_CURSOR);
  // The lowest byte of the flags is the alignment less one.
  lines.push(asm`ldrb w9, [x9, #${WITNESS.flags}]`, "add x9, x11, x9");
  add(lines, "x9", "x9", 1 + skew);
}

function copy(lines: string[], from: Address, to: Address, extent: Extent): void {
  const size = scalarSize(extent);
  if (size === undefined) {
    loadAddress(lines, "x0", to);
    loadAddress(lines, "x1", from);
    loadSize(lines, "x2", extent);
    branchThrough(lines, "blr", HEADER.copy);
    return;
  }
  const move = (verb: "ldr" | "str", address: Address): void => {
    if (typeof address !== "number") loadAddress(lines, "x0", address);
    access(
      lines,
      verb,
      "x2",
      size,
      typeof address === "number" ? MAILBOX : "x0",
      typeof address === "number" ? address : 0,
    );
  };
  move("ldr", from);
  move("str", to);
}

function loadAddress(lines: string[], register: string, address: Address): void {
  if (typeof address === "number") {
    add(lines, register, MAILBOX, address);
    return;
  }
  loadWord(lines, register, address.pointer);
  if (address.past === undefined) return;
  loadSize(lines, "x10", address.past);
  lines.push(asm`add ${register}, ${register}, x10`);
}

/** Leaves the value witness table, if it reads one, in x9. */
function loadSize(lines: string[], register: string, extent: Extent): void {
  if ("bytes" in extent) lines.push(...constant(register, extent.bytes));
  else {
    loadWord(lines, "x9", extent.metadata);
    lines.push(asm`ldur x9, [x9, #${WITNESS.table}]`, asm`ldr ${register}, [x9, #${WITNESS.size}]`);
  }
}

function branchThrough(lines: string[], verb: "blr" | "br", offset: number): void {
  loadWord(lines, "x9", offset);
  lines.push(asm`${verb} x9`);
}
