import type { Target } from "../targets/target.js";
import { ARM64 } from "./arm64.js";
import type { InstructionSet } from "./instruction-set.js";
import { type Action, type Step, scalarSize } from "./steps.js";
import { X86_64 } from "./x86_64.js";

export const INSTRUCTION_SETS: Readonly<Record<Target["architecture"], InstructionSet>> = {
  x86_64: X86_64,
  arm64: ARM64,
};

export interface Sequence {
  readonly lines: readonly string[];
  /** For each step, the index of its first line. */
  readonly starts: readonly number[];
}

type Effect = "reads" | "readsThenLoses" | "loses" | "none";

/** What each action has to do with the scratch register that points at the mailbox. */
const MAILBOX_USE: Readonly<Record<Action["do"], Effect>> = {
  send: "reads",
  receive: "reads",
  startAllocating: "reads",
  allocate: "reads",
  pushContext: "reads",
  jumpIfThrown: "reads",
  copy: "readsThenLoses",
  retain: "readsThenLoses",
  release: "readsThenLoses",
  destroy: "readsThenLoses",
  scramble: "readsThenLoses",
  call: "readsThenLoses",
  tailCall: "readsThenLoses",
  label: "loses",
  instructions: "loses",
  set: "none",
  enter: "none",
  leave: "none",
  claimStack: "none",
  popArguments: "none",
  popContext: "none",
  resume: "none",
  return: "none",
  jump: "none",
};

export function renderSteps(steps: readonly Step[], target: Target, mailboxAddress: number): Sequence {
  const instructions = INSTRUCTION_SETS[target.architecture];
  const findMailbox = instructions.findMailbox(mailboxAddress);
  const lines: string[] = [];
  const starts: number[] = [];
  let found = false;
  for (const { action } of steps) {
    const effect = action.do === "copy" && scalarSize(action.extent) ? "reads" : MAILBOX_USE[action.do];
    starts.push(lines.length);
    if (!found && (effect === "reads" || effect === "readsThenLoses")) lines.push(...findMailbox);
    if (effect !== "none") found = effect === "reads";
    instructions.render(action, target, lines);
  }
  return { lines, starts };
}
