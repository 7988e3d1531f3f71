// r11 points at the mailbox, r10 and xmm15 are temporaries, and rax is the cursor while storage is allocated.

import { alignUp } from "../layout/layout.js";
import type { Target } from "../targets/target.js";
import { ALLOCATION_UNIT, ASYNC_CONTEXT, type InstructionSet, WITNESS } from "./instruction-set.js";
import { HEADER } from "./mailbox.js";
import type { Action, Address, Carrier, Extent } from "./steps.js";
import { routines } from "./x86_64-routines.js";

export const X86_64: InstructionSet = { findMailbox: (address) => [`movabs r11, ${address}`], render, routines };

function render(action: Action, target: Target, lines: string[]): void {
  const { asyncContext } = target.registers;
  switch (action.do) {
    case "send":
      return void send(lines, mailbox(action.from), action.to, action.pushed);
    case "receive":
      return void receive(lines, action.from, mailbox(action.to), action.pushed);
    case "set":
      return void lines.push(`mov ${narrowed(action.register, 4)}, ${action.value}`);
    case "enter":
      return void lines.push("push rbp", "mov rbp, rsp");
    case "leave":
      return void lines.push("leave");
    case "startAllocating":
      return void lines.push(
        `mov rax, ${action.inTask ? mailbox(HEADER.taskMemory) : "rsp"}`,
        `and rax, -${ALLOCATION_UNIT}`,
      );
    case "allocate":
      allocate(lines, action.extent, action.skew);
      return void lines.push(`mov ${mailbox(action.cell)}, r10`);
    case "claimStack":
      return void lines.push(`lea rsp, ${at("rax", -action.bytes)}`);
    case "popArguments":
      if (action.bytes !== 0) lines.push("pop r10", `lea rsp, ${at("rsp", action.bytes)}`, "push r10");
      return;
    case "copy":
      loadAddress(lines, "rdi", action.to);
      loadAddress(lines, "rsi", action.from);
      loadSize(lines, "rdx", action.extent);
      return void lines.push(callThrough(HEADER.copy));
    case "retain":
    case "release":
      return void lines.push(`mov rdi, ${mailbox(action.reference)}`, callThrough(HEADER[action.do]));
    case "destroy":
      lines.push(`lea rdi, ${mailbox(action.value)}`, `mov rsi, ${mailbox(action.metadata)}`);
      return void lines.push(`mov r10, ${at("rsi", WITNESS.table)}`, `call qword ptr ${at("r10", WITNESS.destroy)}`);
    case "scramble":
      return void lines.push(callThrough(HEADER.scramble));
    case "call":
      return void lines.push(callThrough(HEADER.callee));
    case "tailCall":
      return void lines.push(`jmp qword ptr ${mailbox(HEADER.callee)}`);
    case "return":
      return void lines.push("ret");
    case "pushContext":
      lines.push(
        `mov r10, ${mailbox(HEADER.calleeContext)}`,
        `mov ${at("r10", ASYNC_CONTEXT.parent)}, ${asyncContext}`,
      );
      lines.push(`mov ${asyncContext}, r10`, `mov r10, ${mailbox(HEADER.continuation)}`);
      return void lines.push(`mov ${at(asyncContext, ASYNC_CONTEXT.resume)}, r10`);
    case "popContext":
      return void lines.push(`mov ${asyncContext}, ${at(asyncContext, ASYNC_CONTEXT.parent)}`);
    case "resume":
      return void lines.push(`jmp qword ptr ${at(asyncContext, ASYNC_CONTEXT.resume)}`);
    case "label":
      return void lines.push(`.L${action.label}:`);
    case "jump":
      return void lines.push(`jmp .L${action.label}`);
    case "jumpIfThrown":
      return void lines.push(`cmp qword ptr ${mailbox(HEADER.thrown)}, 0`, `jne .L${action.label}`);
    case "instructions":
      return void lines.push(...action.lines);
  }
}

function send(lines: string[], from: string, { location, size }: Carrier, pushed: boolean): void {
  const register = location.kind === "register" ? location.name : temporaryFor(size);
  lines.push(load(register, from, size));
  if (location.kind === "stack") lines.push(store(stackArgument(location.offset, pushed), register, size));
}

function receive(lines: string[], { location, size, kind }: Carrier, to: string, pushed: boolean): void {
  const register = location.kind === "register" ? location.name : temporaryFor(size);
  if (location.kind === "stack") lines.push(load(register, stackArgument(location.offset, pushed), size));
  lines.push(store(to, register, size));
  if (kind === "flag") lines.push(`and byte ptr ${to}, 1`);
}

function temporaryFor(size: number): string {
  return size > 8 ? "xmm15" : "r10";
}

function stackArgument(offset: number, pushed: boolean): string {
  return at("rsp", offset + (pushed ? 8 : 0));
}

function load(register: string, from: string, size: number): string {
  if (register.startsWith("st")) return `fld tbyte ptr ${from}`;
  if (!register.startsWith("xmm")) return `mov ${narrowed(register, size)}, ${from}`;
  return size <= 2 ? `pinsrw ${register}, word ptr ${from}, 0` : `${vectorMove(size)} ${register}, ${from}`;
}

function store(to: string, register: string, size: number): string {
  if (register.startsWith("st")) return `fstp tbyte ptr ${to}`;
  if (!register.startsWith("xmm")) return `mov ${to}, ${narrowed(register, size)}`;
  return size <= 2 ? `pextrw word ptr ${to}, ${register}, 0` : `${vectorMove(size)} ${to}, ${register}`;
}

function vectorMove(size: number): string {
  return size === 4 ? "movss" : size === 8 ? "movsd" : "movups";
}

function narrowed(register: string, size: number): string {
  if (size === 8) return register;
  if (/\d/.test(register)) return register + (size === 4 ? "d" : size === 2 ? "w" : "b");
  const stem = register.slice(1);
  return size === 4 ? `e${stem}` : size === 2 ? stem : `${stem.replace("x", "")}l`;
}

/** Leaves the address in r10. */
function allocate(lines: string[], extent: Extent, skew: number): void {
  if ("bytes" in extent) {
    lines.push(`sub rax, ${alignUp(extent.bytes + extent.alignment + ALLOCATION_UNIT, ALLOCATION_UNIT)}`);
    lines.push(`lea r10, ${at("rax", extent.alignment + skew)}`);
    return;
  }
  loadWitnessTable(lines, extent.metadata);
  lines.push(`sub rax, ${at("r10", WITNESS.size)}`, `sub rax, ${2 * ALLOCATION_UNIT}`, `and rax, -${ALLOCATION_UNIT}`);
  // The lowest byte of the flags is the alignment less one.
  lines.push(`movzx r10d, byte ptr ${at("r10", WITNESS.flags)}`, `lea r10, ${at("rax + r10", 1 + skew)}`);
}

function loadAddress(lines: string[], register: string, address: Address): void {
  if (typeof address === "number") {
    lines.push(`lea ${register}, ${mailbox(address)}`);
    return;
  }
  lines.push(`mov ${register}, ${mailbox(address.pointer)}`);
  if (address.past === undefined) return;
  loadSize(lines, "r10", address.past);
  lines.push(`add ${register}, r10`);
}

function loadSize(lines: string[], register: string, extent: Extent): void {
  if ("bytes" in extent) lines.push(`mov ${register}, ${extent.bytes}`);
  else {
    loadWitnessTable(lines, extent.metadata);
    lines.push(`mov ${register}, ${at("r10", WITNESS.size)}`);
  }
}

function loadWitnessTable(lines: string[], metadata: number): void {
  lines.push(`mov r10, ${mailbox(metadata)}`, `mov r10, ${at("r10", WITNESS.table)}`);
}

function callThrough(offset: number): string {
  return `call qword ptr ${mailbox(offset)}`;
}

function mailbox(offset: number): string {
  return at("r11", offset);
}

function at(base: string, offset: number): string {
  return offset === 0 ? `[${base}]` : `[${base} ${offset < 0 ? "-" : "+"} ${Math.abs(offset)}]`;
}
