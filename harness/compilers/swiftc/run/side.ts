import { trapAddress } from "../../../../emu/memory-map.js";
import type { Image } from "../../../../emu/objects/link.js";
import { ObjectError } from "../../../../emu/objects/object-error.js";
import type { ObjectFile } from "../../../../emu/objects/object-file.js";
import { once } from "../../../../lowering/layout/once.js";
import type { Module } from "../../../../lowering/types/module.js";
import type { Subject } from "../../../cases/subject.js";
import type { Role } from "../../../checks/violation.js";
import { RuntimeFault, SIDE_MEMORY } from "../../../run/memory.js";
import { libraryFunction } from "../../../runtime/library.js";
import { type Runtime, TRAP } from "../../../runtime/runtime.js";
import type { CodeRange, Library, Side } from "../../../sides/side.js";
import type { Unit } from "../build.js";
import { ASYNC_RECORD, calleeSymbol, callerSymbol, HOOK } from "../contract.js";
import { CompiledRecords } from "./compiled-records.js";
import { Exchange, HOOKS } from "./exchange.js";
import { metadataFunction } from "./metadata-functions.js";
import { CALLEE, objectsOf, tagged } from "./objects.js";
import { scriptFor } from "./script.js";

export type Sides = Readonly<Record<Role, Side>>;

/** Between two calls into the runtime. */
const INSTRUCTION_LIMIT = 1_000_000;

/** An async function's record: the distance to its code, and the size of its context. */
const RECORD = { code: 0, contextSize: 4 };

let unitsLoaded = 0;

export function sidesOf(unit: Unit): Map<Subject, Sides> {
  const tag = unitsLoaded++;
  const objects = objectsOf(unit, tag);
  const libraries = new Map<Module, Library>();
  return new Map(
    unit.cases.map(({ subject, prefix }, number) => {
      const library = libraries.get(subject.module) ?? libraryOf(objects, subject.module, prefix);
      libraries.set(subject.module, library);
      const side = (role: Role, symbol: string): Side =>
        sideOf(subject, role, library, symbolsOf(objects, symbol), tag);
      return [subject, { caller: side("caller", callerSymbol(number)), callee: side("callee", calleeSymbol(number)) }];
    }),
  );
}

/** Types belong to a module, so each module's cases have records of their own, though they share the objects. */
function libraryOf(objects: readonly ObjectFile[], module: Module, prefix: string): Library {
  const records = new WeakMap<Image, CompiledRecords>();
  return {
    objects,
    resolve,
    typeRecords(runtime, image) {
      const known = records.get(image) ?? new CompiledRecords(runtime, image, module, prefix);
      records.set(image, known);
      return known;
    },
  };
}

function resolve(name: string, runtime: Runtime): number | undefined {
  if (name === CALLEE) return trapAddress(TRAP.calleeEntry);
  if (name === CALLEE + ASYNC_RECORD) return calleeRecord(runtime);
  const hook = [HOOK.reportLeaf, HOOK.reportClosure].find((prefix) => name.startsWith(prefix)) ?? name;
  const standIn = Object.hasOwn(HOOKS, hook) ? HOOKS[hook] : metadataFunction(name);
  if (standIn) return runtime.define(`swiftc ${hook}`, standIn);
  // The objects name much that no case runs, such as what instantiates metadata, so a gap shows only when it is called.
  if (!/^(\$s|_?swift|_?objc_|OBJC_|malloc$|free$)/.test(name)) return undefined;
  const missing = (): never => {
    throw new RuntimeFault(`a call of ${name}, for which there is no stand-in`);
  };
  return libraryFunction(runtime, name) ?? runtime.define(name, missing);
}

/** One record serves every async callee, and is filled in as a caller starts. */
function calleeRecord(_runtime: Runtime): number {
  return SIDE_MEMORY.address;
}

/** Those that are named after `symbol`: the function, its async record, and the parts that it is split into. */
function symbolsOf(objects: readonly ObjectFile[], symbol: string): () => string[] {
  return once(() =>
    objects.flatMap(({ symbols }) =>
      symbols.flatMap(({ name, binding }) => (binding !== "marker" && name.includes(symbol) ? [name] : [])),
    ),
  );
}

function sideOf(subject: Subject, role: Role, library: Library, symbols: () => string[], tag: number): Side {
  const { plan } = subject;
  const isClosure = role === "callee" && plan.call.function.kind === "closure";
  // A closure is entered at the forwarder that swiftc makes for its partial application.
  const ending = isClosure ? "TA" : "x";
  return {
    instructionLimit: INSTRUCTION_LIMIT,
    managesOwnership: true,
    library,
    start(stage) {
      const { runtime, image } = stage;
      const find = (suffix: string): number => {
        const address = image?.symbols.get(symbols().find((name) => name.endsWith(tagged(suffix, tag))) ?? "");
        if (address === undefined) throw new ObjectError("swiftc's code", `it has no symbol for the ${role}`);
        return address;
      };
      const recordAt = (address: number): DataView => {
        const { buffer, byteOffset, length } = runtime.memory.bytes(address, RECORD.contextSize + 4);
        return new DataView(buffer, byteOffset, length);
      };
      const record = calleeRecord(runtime);
      if (role === "caller") {
        recordAt(record).setInt32(RECORD.code, trapAddress(TRAP.calleeEntry) - record, true);
        recordAt(record).setUint32(RECORD.contextSize, stage.calleeContext.size, true);
      }
      const exchange = new Exchange(runtime, role, scriptFor(stage, plan, role, record));
      return {
        entry: find(ending),
        contextSize: plan.signature.async
          ? recordAt(find(ending + ASYNC_RECORD)).getUint32(RECORD.contextSize, true)
          : undefined,
        received: () => exchange.violations(),
        code: () => (image ? codeOf(image, symbols()) : []),
      };
    },
  };
}

function codeOf(image: Image, symbols: readonly string[]): CodeRange[] {
  const starts = [...image.symbols.values()].sort((first, second) => first - second);
  const functions = symbols.filter((name) => !name.includes(`${ASYNC_RECORD}.`));
  return [...new Set(functions.flatMap((name) => image.symbols.get(name) ?? []))].map((address) => ({
    address,
    size: (starts.find((start) => start > address) ?? address) - address,
  }));
}
