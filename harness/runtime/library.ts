import type { Runtime, StandIn } from "./runtime.js";

const COUNTED = ["swift_", "swift_nonatomic_", "swift_unknownObject", "swift_bridgeObject", "swift_error", "objc_"];

const STAND_INS: Readonly<Record<string, StandIn>> = {
  memmove({ runtime, argument }) {
    runtime.memory.copy(argument(0), argument(1), argument(2));
    return argument(0);
  },
  memset({ runtime, argument, registers }) {
    const byte = registers.bytes[registers.offsetOf(runtime.target.registers.integerArguments[1] ?? "")] ?? 0;
    runtime.memory.bytes(argument(0), argument(2)).fill(byte);
    return argument(0);
  },
  bzero({ runtime, argument }) {
    runtime.memory.bytes(argument(0), argument(1)).fill(0);
    return undefined;
  },
};

/** The address of a C library or Swift runtime function that any linked code may call. */
export function libraryFunction(runtime: Runtime, name: string): number | undefined {
  const { routines } = runtime;
  if (name === "memcpy") return routines.copy;
  const counting = /^(.*)([rR]etain|[rR]elease)$/.exec(name);
  if (counting?.[1] && COUNTED.includes(counting[1])) return name.endsWith("tain") ? routines.retain : routines.release;
  const standIn = Object.hasOwn(STAND_INS, name) ? STAND_INS[name] : undefined;
  return standIn && runtime.define(name, standIn);
}
