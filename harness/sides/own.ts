// The callers and callees that this project's lowering makes.

import type { AssembledLines, Assembler } from "../../emu/assembler.js";
import type { LoadedAhead } from "../../emu/machine.js";
import type { Plan } from "../../lowering/plan.js";
import { calleeSteps } from "../../lowering/sequences/callee.js";
import { callerSteps } from "../../lowering/sequences/caller.js";
import { HEADER } from "../../lowering/sequences/mailbox.js";
import { renderSteps } from "../../lowering/sequences/render.js";
import { CONTINUATION_LABEL, type Step } from "../../lowering/sequences/steps.js";
import { TARGETS } from "../../lowering/targets/index.js";
import { ALL_FEATURES } from "../cases/features.js";
import type { Role, Violation } from "../checks/violation.js";
import { assemblerFor } from "../run/assemblers.js";
import { MAILBOX_ADDRESS } from "../run/memory.js";
import type { Stage } from "../run/stage.js";
import { lendArguments, readLentArguments, takeBackArguments } from "./lending.js";
import { fillMailbox, readMailbox, readNeighbours } from "./mailbox.js";
import type { CodeRange, Implementation, Side } from "./side.js";

export const OWN_NAME = "swiftcall";

const CONTINUATION = `.L${CONTINUATION_LABEL}`;

/** Enough to copy the largest mailbox several times over. */
export const SEQUENCE_INSTRUCTION_LIMIT = 400_000;

export const OWN: Implementation = {
  name: OWN_NAME,
  roles: ["caller", "callee"],
  targets: TARGETS,
  features: ALL_FEATURES,
  batchSize: 1,
  async prepare(subjects, role) {
    const [first] = subjects;
    // Assembling a whole batch now, and not between runs of the emulator, keeps the assembler's tables in the cache.
    const assembler = first && (await assemblerFor(first.plan.call.target));
    return subjects.map(({ plan }) => sideOf(plan, role, undefined, undefined, assembler));
  },
  close: async () => undefined,
};

export function stepsFor(plan: Plan, role: Role): Step[] {
  return role === "caller" ? callerSteps(plan) : calleeSteps(plan);
}

/** The plan need not be the right one, nor the steps those that it calls for. */
export function sideFor(plan: Plan, role: Role, steps: readonly Step[] = stepsFor(plan, role)): Side {
  return sideOf(plan, role, steps, SEQUENCE_INSTRUCTION_LIMIT);
}

/** Without `given` steps it makes the plan's own each time that it needs them, since a batch of sides would keep many. */
function sideOf(
  plan: Plan,
  role: Role,
  given: readonly Step[] | undefined,
  instructionLimit: number | undefined,
  assembler?: Assembler,
): Side {
  const steps = (): readonly Step[] => given ?? stepsFor(plan, role);
  let assembled = assembler && assembleSteps(assembler, steps(), plan, role);
  let ahead: LoadedAhead | undefined;
  return {
    instructionLimit,
    managesOwnership: true,
    loadAhead({ machine, routines }, throws) {
      // A sequence's only conditional branch is the one that is taken on a throw.
      ahead = assembled && machine.loadAhead(assembled, routines, throws);
    },
    start(stage) {
      assembled ??= assembleSteps(stage.assembler, steps(), plan, role);
      const { code, offsets, labels } = assembled;
      const entry = load(stage, assembled, ahead);
      fillMailbox(stage, plan, role);
      if (role === "caller") lendArguments(stage, plan);
      if (role === "caller" && plan.signature.async) {
        const continuation = entry + (labels.get(CONTINUATION) ?? code.length);
        stage.runtime.memory.setWord(MAILBOX_ADDRESS.caller + HEADER.continuation, continuation);
      }
      return {
        entry,
        received: () => (role === "caller" ? finishCaller(stage, plan) : finishCallee(stage, plan)),
        code: (): CodeRange[] => {
          const notes = notesOn(steps(), plan, role, (line) => entry + (offsets[line] ?? code.length));
          return [{ address: entry, size: code.length, notes }];
        },
      };
    },
  };
}

function load({ machine, runtime, sharesCode }: Stage, lines: AssembledLines, ahead: LoadedAhead | undefined): number {
  if (sharesCode && ahead && machine.stillHolds(ahead)) return ahead.address;
  const address = machine.loadLines(lines, runtime.routines);
  if (sharesCode) machine.shareEnding(lines, address);
  return address;
}

export function assembleSteps(assembler: Assembler, steps: readonly Step[], plan: Plan, role: Role): AssembledLines {
  return assembler.write((emit) => renderSteps(emit, steps, plan.call.target, MAILBOX_ADDRESS[role]));
}

function notesOn(
  steps: readonly Step[],
  plan: Plan,
  role: Role,
  addressOf: (line: number) => number,
): Map<number, string> {
  const notes = new Map<number, string>();
  let lines = 0;
  const note = (step: Step): unknown => notes.set(addressOf(lines), describeStep(step));
  renderSteps(() => lines++, steps, plan.call.target, MAILBOX_ADDRESS[role], note);
  return notes;
}

function finishCaller(stage: Stage, plan: Plan): Violation[] {
  takeBackArguments(stage, plan);
  return [...readNeighbours(stage, plan), ...readMailbox(stage, plan, "caller")];
}

function finishCallee(stage: Stage, plan: Plan): Violation[] {
  const lost = readLentArguments(stage, plan);
  return lost.length > 0 ? lost : readMailbox(stage, plan, "callee");
}

const SILENT = new Set(["enter", "leave", "startAllocating", "label", "jump", "instructions", "return"]);

function describeStep({ action, purpose, slot }: Step): string {
  if (SILENT.has(action.do)) return "";
  const verb = action.do.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  if (slot === undefined) return purpose === "error" ? `${verb} error` : verb;
  const aspects: Partial<Record<Step["purpose"], string>> = {
    storage: "storage of ",
    update: "new ",
    neighbour: "neighbour of ",
  };
  return `${verb} ${aspects[purpose] ?? ""}${slot.placed.value.name}`;
}
