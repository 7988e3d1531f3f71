// r11 points at the mailbox, r10 and xmm15 are temporaries, and rax is the cursor while storage is allocated.

import { alignUp } from "../layout/layout.js";
import { numbered } from "../targets/numbered.js";
import type { Target } from "../targets/target.js";
import { ALLOCATION_UNIT, ASYNC_CONTEXT, type Emit, type InstructionSet, WITNESS } from "./instruction-set.js";
import { HEADER } from "./mailbox.js";
import { type Action, type Address, type Carrier, type Extent, scalarSize } from "./steps.js";
import { routines } from "./x86_64-routines.js";

const MAILBOX = "r11";

export const X86_64: InstructionSet = {
  findMailbox: (emit, address) => emit`movabs r11, ${address}`,
  render,
  routines,
};

function render(emit: Emit, action: Action, target: Target): void {
  const { asyncContext } = target.registers;
  switch (action.do) {
    case "send":
      return void send(emit, action.from, action.to, action.pushed);
    case "receive":
      return void receive(emit, action.from, action.to, action.pushed);
    case "set":
      return void emit`mov ${narrowed(action.register, 4)}, ${action.value}`;
    case "enter":
      emit`push rbp`;
      return void emit`mov rbp, rsp`;
    case "leave":
      return void emit`leave`;
    case "startAllocating":
      if (action.inTask) loadWord(emit, "rax", HEADER.taskMemory);
      else emit`mov rax, rsp`;
      return void emit`and rax, -${ALLOCATION_UNIT}`;
    case "allocate":
      allocate(emit, action.extent, action.skew);
      store(emit, MAILBOX, action.cell, "r10", 8);
      if ("bytes" in action.extent) emit`lea r10, [r10 + ${action.extent.bytes}]`;
      else emit`add r10, rcx`;
      return void store(emit, MAILBOX, action.cell + 8, "r10", 8);
    case "claimStack":
      emit`lea rsp, [rax - ${action.bytes}]`;
      // The cursor is spoiled, or a missing result address would look like a valid one.
      return void emit`not rax`;
    case "popArguments":
      if (action.bytes === 0) return;
      emit`pop r10`;
      emit`lea rsp, [rsp + ${action.bytes}]`;
      return void emit`push r10`;
    case "copy":
      return void copy(emit, action.from, action.to, action.extent);
    case "retain":
    case "release":
      loadWord(emit, "rdi", action.reference);
      return void emit`call @${action.do}`;
    case "destroy":
      loadAddress(emit, "rdi", action.value);
      loadWord(emit, "rsi", action.metadata);
      return void emit`call @destroy`;
    case "scramble":
      return void emit`call @scramble`;
    case "call":
      return void emit`call qword ptr [r11 + ${HEADER.callee}]`;
    case "tailCall":
      return void emit`jmp qword ptr [r11 + ${HEADER.callee}]`;
    case "return":
      return void emit`ret`;
    case "pushContext":
      loadWord(emit, "r10", HEADER.calleeContext);
      emit`mov [r10 + ${ASYNC_CONTEXT.parent}], ${asyncContext}`;
      emit`mov ${asyncContext}, r10`;
      loadWord(emit, "r10", HEADER.continuation);
      return void emit`mov [${asyncContext} + ${ASYNC_CONTEXT.resume}], r10`;
    case "popContext":
      return void emit`mov ${asyncContext}, [${asyncContext} + ${ASYNC_CONTEXT.parent}]`;
    case "resume":
      return void emit`jmp qword ptr [${asyncContext} + ${ASYNC_CONTEXT.resume}]`;
    case "label":
      return void emit`.L${action.label}:`;
    case "jump":
      return void emit`jmp .L${action.label}`;
    case "jumpIfThrown":
      emit`cmp qword ptr [r11 + ${HEADER.thrown}], 0`;
      return void emit`jne .L${action.label}`;
    case "instructions":
      for (const line of action.lines) emit`${line}`;
      return;
  }
}

function send(emit: Emit, from: number, { location, size }: Carrier, pushed: boolean): void {
  const register = location.kind === "register" ? location.name : temporaryFor(size);
  load(emit, register, MAILBOX, from, size);
  if (location.kind === "stack") store(emit, "rsp", stackArgument(location.offset, pushed), register, size);
}

function receive(emit: Emit, { location, size, kind }: Carrier, to: number, pushed: boolean): void {
  const register = location.kind === "register" ? location.name : temporaryFor(size);
  if (location.kind === "stack") load(emit, register, "rsp", stackArgument(location.offset, pushed), size);
  // Not `pextrw`, which unicorn.js cannot run.
  const isHalf = size <= 2 && isVector(register);
  if (isHalf) emit`movd r10d, ${register}`;
  if (kind === "flag") {
    if (location.kind === "register") emit`mov r10, ${register}`;
    emit`and r10d, 1`;
  }
  store(emit, MAILBOX, to, isHalf || kind === "flag" ? "r10" : register, size);
}

function temporaryFor(size: number): string {
  return size > 8 ? "xmm15" : "r10";
}

function stackArgument(offset: number, pushed: boolean): number {
  return offset + (pushed ? 8 : 0);
}

function load(emit: Emit, register: string, base: string, offset: number, size: number): void {
  if (isX87(register)) emit`fld tbyte ptr [${base} + ${offset}]`;
  else if (!isVector(register)) emit`mov ${narrowed(register, size)}, [${base} + ${offset}]`;
  else if (size <= 2) emit`pinsrw ${register}, word ptr [${base} + ${offset}], 0`;
  else emit`${vectorMove(size)} ${register}, [${base} + ${offset}]`;
}

function store(emit: Emit, base: string, offset: number, register: string, size: number): void {
  if (isX87(register)) emit`fstp tbyte ptr [${base} + ${offset}]`;
  else if (!isVector(register)) emit`mov [${base} + ${offset}], ${narrowed(register, size)}`;
  else emit`${vectorMove(size)} [${base} + ${offset}], ${register}`;
}

function isX87(register: string): boolean {
  return register[0] === "s";
}

function isVector(register: string): boolean {
  return register[0] === "x";
}

function vectorMove(size: number): string {
  return size === 4 ? "movss" : size === 8 ? "movsd" : "movups";
}

const NARROW_VIEWS = new Map<string, readonly string[]>([
  ...["a", "b", "c", "d"].map((it) => [`r${it}x`, [`${it}l`, `${it}x`, `e${it}x`]] as const),
  ...["bp", "si", "di"].map((it) => [`r${it}`, [`${it}l`, it, `e${it}`]] as const),
  ...numbered("r", 8, 15).map((it) => [it, [`${it}b`, `${it}w`, `${it}d`]] as const),
]);

function narrowed(register: string, size: number): string {
  return size === 8 ? register : (NARROW_VIEWS.get(register)?.[size >> 1] ?? register);
}

/** Leaves the address in r10, and a size that it had to look up in rcx. */
function allocate(emit: Emit, extent: Extent, skew: number): void {
  if ("bytes" in extent) {
    emit`sub rax, ${alignUp(extent.bytes + extent.alignment + ALLOCATION_UNIT, ALLOCATION_UNIT)}`;
    emit`lea r10, [rax + ${extent.alignment + skew}]`;
    return;
  }
  loadWord(emit, "r10", extent.metadata);
  emit`mov r10, [r10 + ${WITNESS.table}]`;
  emit`mov rcx, [r10 + ${WITNESS.size}]`;
  emit`sub rax, rcx`;
  emit`sub rax, ${2 * ALLOCATION_UNIT}`;
  emit`and rax, -${ALLOCATION_UNIT}`;
  // The lowest byte of the flags is the alignment less one.
  emit`movzx r10d, byte ptr [r10 + ${WITNESS.flags}]`;
  emit`lea r10, [rax + r10 + ${1 + skew}]`;
}

function copy(emit: Emit, from: Address, to: Address, extent: Extent): void {
  const size = scalarSize(extent);
  if (size === undefined) {
    loadAddress(emit, "rdi", to);
    loadAddress(emit, "rsi", from);
    if ("bytes" in extent) emit`mov rdx, ${extent.bytes}`;
    else loadWord(emit, "rdx", extent.metadata);
    emit`call @${"bytes" in extent ? "copy" : "copyValue"}`;
    return;
  }
  if (typeof from !== "number") loadAddress(emit, "rsi", from);
  if (typeof to !== "number") loadAddress(emit, "rdi", to);
  if (typeof from === "number") load(emit, "rdx", MAILBOX, from, size);
  else load(emit, "rdx", "rsi", 0, size);
  if (typeof to === "number") store(emit, MAILBOX, to, "rdx", size);
  else store(emit, "rdi", 0, "rdx", size);
}

function loadAddress(emit: Emit, register: string, address: Address): void {
  if (typeof address === "number") emit`lea ${register}, [r11 + ${address}]`;
  else loadWord(emit, register, address.pointer);
}

function loadWord(emit: Emit, register: string, offset: number): void {
  load(emit, register, MAILBOX, offset, 8);
}
