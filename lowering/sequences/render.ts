import type { Target } from "../targets/target.js";
import { ARM64 } from "./arm64.js";
import type { Emit, InstructionSet } from "./instruction-set.js";
import { type Action, type Step, scalarSize } from "./steps.js";
import { X86_64 } from "./x86_64.js";

export const INSTRUCTION_SETS: Readonly<Record<Target["architecture"], InstructionSet>> = {
  x86_64: X86_64,
  arm64: ARM64,
};

type Effect = "reads" | "readsThenLoses" | "loses" | "none";

/** What an action has to do with the scratch register that points at the mailbox. */
function mailboxUse(action: Action): Effect {
  switch (action.do) {
    case "send":
    case "receive":
    case "startAllocating":
    case "allocate":
    case "pushContext":
    case "jumpIfThrown":
      return "reads";
    case "copy":
      return scalarSize(action.extent) ? "reads" : "readsThenLoses";
    case "retain":
    case "release":
    case "destroy":
    case "call":
    case "tailCall":
      return "readsThenLoses";
    case "scramble":
    case "label":
    case "instructions":
      return "loses";
    case "set":
    case "enter":
    case "leave":
    case "claimStack":
    case "popArguments":
    case "popContext":
    case "resume":
    case "return":
    case "jump":
      return "none";
  }
}

/** `starting` is called before the lines of each step. */
export function renderSteps(
  emit: Emit,
  steps: readonly Step[],
  target: Target,
  mailboxAddress: number,
  starting?: (step: Step) => void,
): void {
  const instructions = INSTRUCTION_SETS[target.architecture];
  let found = false;
  for (const step of steps) {
    const { action } = step;
    const effect = mailboxUse(action);
    starting?.(step);
    if (!found && (effect === "reads" || effect === "readsThenLoses")) instructions.findMailbox(emit, mailboxAddress);
    if (effect !== "none") found = effect === "reads";
    instructions.render(emit, action, target);
  }
}
