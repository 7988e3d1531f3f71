// r11 points at the mailbox, r10 and xmm15 are temporaries, and rax is the cursor while storage is allocated.

import { alignUp } from "../layout/layout.js";
import type { Target } from "../targets/target.js";
import { asm } from "./asm.js";
import { ALLOCATION_UNIT, ASYNC_CONTEXT, type InstructionSet, WITNESS } from "./instruction-set.js";
import { HEADER } from "./mailbox.js";
import { type Action, type Address, type Carrier, type Extent, scalarSize } from "./steps.js";
import { routines } from "./x86_64-routines.js";

export const X86_64: InstructionSet = { findMailbox: (address) => [asm`movabs r11, ${address}`], render, routines };

function render(action: Action, target: Target, lines: string[]): void {
  const { asyncContext } = target.registers;
  switch (action.do) {
    case "send":
      return void send(lines, mailbox(action.from), action.to, action.pushed);
    case "receive":
      return void receive(lines, action.from, mailbox(action.to), action.pushed);
    case "set":
      return void lines.push(asm`mov ${narrowed(action.register, 4)}, ${action.value}`);
    case "enter":
      return void lines.push("push rbp", "mov rbp, rsp");
    case "leave":
      return void lines.push("leave");
    case "startAllocating":
      return void lines.push(
        asm`mov rax, ${action.inTask ? mailbox(HEADER.taskMemory) : "rsp"}`,
        asm`and rax, -${ALLOCATION_UNIT}`,
      );
    case "allocate":
      allocate(lines, action.extent, action.skew);
      return void lines.push(asm`mov ${mailbox(action.cell)}, r10`);
    case "claimStack":
      // The cursor is spoiled, or a missing result address would look like a valid one.
      return void lines.push(asm`lea rsp, ${at("rax", -action.bytes)}`, "not rax");
    case "popArguments":
      if (action.bytes !== 0) lines.push("pop r10", asm`lea rsp, ${at("rsp", action.bytes)}`, "push r10");
      return;
    case "copy":
      return void copy(lines, action.from, action.to, action.extent);
    case "retain":
    case "release":
      return void lines.push(asm`mov rdi, ${mailbox(action.reference)}`, callThrough(HEADER[action.do]));
    case "destroy":
      lines.push(asm`lea rdi, ${mailbox(action.value)}`, asm`mov rsi, ${mailbox(action.metadata)}`);
      return void lines.push(
        asm`mov r10, ${at("rsi", WITNESS.table)}`,
        asm`call qword ptr ${at("r10", WITNESS.destroy)}`,
      );
    case "scramble":
      return void lines.push(callThrough(HEADER.scramble));
    case "call":
      return void lines.push(callThrough(HEADER.callee));
    case "tailCall":
      return void lines.push(asm`jmp qword ptr ${mailbox(HEADER.callee)}`);
    case "return":
      return void lines.push("ret");
    case "pushContext":
      lines.push(
        asm`mov r10, ${mailbox(HEADER.calleeContext)}`,
        asm`mov ${at("r10", ASYNC_CONTEXT.parent)}, ${asyncContext}`,
      );
      lines.push(asm`mov ${asyncContext}, r10`, asm`mov r10, ${mailbox(HEADER.continuation)}`);
      return void lines.push(asm`mov ${at(asyncContext, ASYNC_CONTEXT.resume)}, r10`);
    case "popContext":
      return void lines.push(asm`mov ${asyncContext}, ${at(asyncContext, ASYNC_CONTEXT.parent)}`);
    case "resume":
      return void lines.push(asm`jmp qword ptr ${at(asyncContext, ASYNC_CONTEXT.resume)}`);
    case "label":
      return void lines.push(asm`.L${action.label}:`);
    case "jump":
      return void lines.push(asm`jmp .L${action.label}`);
    case "jumpIfThrown":
      return void lines.push(asm`cmp qword ptr ${mailbox(HEADER.thrown)}, 0`, asm`jne .L${action.label}`);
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
  // Not `pextrw`, which unicorn.js cannot run.
  const isHalf = size <= 2 && register.startsWith("xmm");
  if (isHalf) lines.push(asm`movd r10d, ${register}`);
  lines.push(store(to, isHalf ? "r10" : register, size));
  if (kind === "flag") lines.push(asm`and byte ptr ${to}, 1`);
}

function temporaryFor(size: number): string {
  return size > 8 ? "xmm15" : "r10";
}

function stackArgument(offset: number, pushed: boolean): string {
  return at("rsp", offset + (pushed ? 8 : 0));
}

function load(register: string, from: string, size: number): string {
  if (register.startsWith("st")) return asm`fld tbyte ptr ${from}`;
  if (!register.startsWith("xmm")) return asm`mov ${narrowed(register, size)}, ${from}`;
  return size <= 2 ? asm`pinsrw ${register}, word ptr ${from}, 0` : asm`${vectorMove(size)} ${register}, ${from}`;
}

function store(to: string, register: string, size: number): string {
  if (register.startsWith("st")) return asm`fstp tbyte ptr ${to}`;
  if (!register.startsWith("xmm")) return asm`mov ${to}, ${narrowed(register, size)}`;
  return asm`${vectorMove(size)} ${to}, ${register}`;
}

function vectorMove(size: number): string {
  return size === 4 ? "movss" : size === 8 ? "movsd" : "movups";
}

const NARROW_VIEWS: Readonly<Record<string, readonly string[]>> = {
  rax: ["al", "ax", "eax"],
  rcx: ["cl", "cx", "ecx"],
  rdx: ["dl", "dx", "edx"],
  rbx: ["bl", "bx", "ebx"],
  rbp: ["bpl", "bp", "ebp"],
  rsi: ["sil", "si", "esi"],
  rdi: ["dil", "di", "edi"],
};

function narrowed(register: string, size: number): string {
  if (size === 8) return register;
  const views = NARROW_VIEWS[register];
  return views?.[size >> 1] ?? asm`${register}${size === 4 ? "d" : size === 2 ? "w" : "b"}`;
}

/** Leaves the address in r10. */
function allocate(lines: string[], extent: Extent, skew: number): void {
  if ("bytes" in extent) {
    lines.push(asm`sub rax, ${alignUp(extent.bytes + extent.alignment + ALLOCATION_UNIT, ALLOCATION_UNIT)}`);
    lines.push(asm`lea r10, ${at("rax", extent.alignment + skew)}`);
    return;
  }
  loadWitnessTable(lines, extent.metadata);
  lines.push(
    asm`sub rax, ${at("r10", WITNESS.size)}`,
    asm`sub rax, ${2 * ALLOCATION_UNIT}`,
    asm`and rax, -${ALLOCATION_UNIT}`,
  );
  // The lowest byte of the flags is the alignment less one.
  lines.push(asm`movzx r10d, byte ptr ${at("r10", WITNESS.flags)}`, asm`lea r10, ${at("rax + r10", 1 + skew)}`);
}

function copy(lines: string[], from: Address, to: Address, extent: Extent): void {
  const size = scalarSize(extent);
  if (size === undefined) {
    loadAddress(lines, "rdi", to);
    loadAddress(lines, "rsi", from);
    loadSize(lines, "rdx", extent);
    lines.push(callThrough(HEADER.copy));
    return;
  }
  const operand = (register: string, address: Address): string => {
    if (typeof address === "number") return mailbox(address);
    loadAddress(lines, register, address);
    return at(register, 0);
  };
  const [source, destination] = [operand("rsi", from), operand("rdi", to)];
  lines.push(load("rdx", source, size), store(destination, "rdx", size));
}

function loadAddress(lines: string[], register: string, address: Address): void {
  if (typeof address === "number") {
    lines.push(asm`lea ${register}, ${mailbox(address)}`);
    return;
  }
  lines.push(asm`mov ${register}, ${mailbox(address.pointer)}`);
  if (address.past === undefined) return;
  loadSize(lines, "r10", address.past);
  lines.push(asm`add ${register}, r10`);
}

function loadSize(lines: string[], register: string, extent: Extent): void {
  if ("bytes" in extent) lines.push(asm`mov ${register}, ${extent.bytes}`);
  else {
    loadWitnessTable(lines, extent.metadata);
    lines.push(asm`mov ${register}, ${at("r10", WITNESS.size)}`);
  }
}

function loadWitnessTable(lines: string[], metadata: number): void {
  lines.push(asm`mov r10, ${mailbox(metadata)}`, asm`mov r10, ${at("r10", WITNESS.table)}`);
}

function callThrough(offset: number): string {
  return asm`call qword ptr ${mailbox(offset)}`;
}

function mailbox(offset: number): string {
  return at("r11", offset);
}

function at(base: string, offset: number): string {
  if (offset === 0) return asm`[${base}]`;
  return offset < 0 ? asm`[${base} - ${-offset}]` : asm`[${base} + ${offset}]`;
}
