// Unicorn compiled to WebAssembly. Its JavaScript wrapper allocates on every call, so the C functions are used directly.

import type { UnicornJsModule, WasmMemory } from "../setup/unicorn-js-module.js";
import { EngineLimit } from "../setup-error.js";
import { type Block, type CType, type Engine, type Pointer, SET_CPU_MODEL, type Status } from "./engine.js";

const ALIGNMENT = 4096;
const TYPE_LETTERS: Readonly<Record<CType | "void", string>> = { void: "v", pointer: "i", int32: "i", uint64: "j" };

const UNSET_MODEL = 0x7fff_ffff;
const MAX_INSTANCE_SIZE = 32 * 1024;
const BAD_ARGUMENT: Status = 15;

export function unicornJsEngine({ api, memory }: UnicornJsModule): Engine {
  const allocate = (size: number): Block => {
    const start = api._malloc(size + ALIGNMENT);
    if (start === 0) throw new Error("unicorn.js is out of memory");
    const block = new HeapBlock(memory, start + ALIGNMENT - (start % ALIGNMENT), size);
    block.bytes.fill(0);
    return block;
  };
  const variadic = allocate(4);
  /** A variadic function takes the address of its trailing arguments. */
  const trailing = (value: number): Pointer => {
    variadic.view.setInt32(0, value, true);
    return variadic.pointer;
  };

  // An abort leaves the instance half-updated, and closing it would follow wild pointers.
  let aborted = false;

  return {
    name: "unicorn.js",
    pointerSize: 4,
    allocate,
    callback: ({ result, parameters }, handler) =>
      api.addFunction(handler, [result, ...parameters].map((type) => TYPE_LETTERS[type]).join("")),
    // The module belongs to this engine alone, and is collected with it.
    dispose: () => {},
    open: (architecture, mode, result) => api._uc_open(architecture, mode, result),
    close: (cpu) => (aborted ? 0 : api._uc_close(cpu)),
    setModel: (cpu, model) => api._uc_ctl?.(cpu, SET_CPU_MODEL, trailing(model)) ?? storeModel(memory, cpu, model),
    mapMemory: (cpu, address, size, permissions, backing) =>
      api._uc_mem_map_ptr(cpu, BigInt(address), BigInt(size), permissions, backing),
    addHook: (cpu, result, type, callback, instruction) =>
      api._uc_hook_add(cpu, result, type, callback, 0, 1n, 0n, trailing(instruction)),
    readRegisters: (cpu, ids, values, count) => api._uc_reg_read_batch(cpu, ids, values, count),
    writeRegisters: (cpu, ids, values, count) => api._uc_reg_write_batch(cpu, ids, values, count),
    allocateContext: (cpu, result) => api._uc_context_alloc(cpu, result),
    freeContext: (context) => api._uc_context_free(context),
    saveContext: (cpu, context) => api._uc_context_save(cpu, context),
    restoreContext: (cpu, context) => api._uc_context_restore(cpu, context),
    start: (cpu, address, count) => {
      try {
        return api._uc_emu_start(cpu, BigInt(address), 0n, 0n, count);
      } catch (error) {
        if (!/Aborted|^RuntimeError/.test(String(error))) throw error;
        aborted = true;
        // Its interpreter aborts or traps on a few operations. That is no fault of the emulated code, so it is no crash.
        throw new EngineLimit("unicorn.js cannot run one of this code's instructions; use the native engine");
      }
    },
    stop: (cpu) => api._uc_emu_stop(cpu),
  };
}

/**
 * Version 2.1.4 does not export `uc_ctl`. All that it would do is replace the INT_MAX that `uc_open` leaves in
 * `cpu_model`, the only field of a new instance with that value.
 */
function storeModel(memory: WasmMemory, cpu: Pointer, model: number): Status {
  const fields = new Int32Array(memory.buffer, cpu).subarray(0, MAX_INSTANCE_SIZE / 4);
  const index = fields.indexOf(UNSET_MODEL);
  if (index < 0) return BAD_ARGUMENT;
  fields[index] = model;
  return 0;
}

/** When WebAssembly memory grows, every view of it becomes empty and must be made again. */
class HeapBlock implements Block {
  readonly pointer: Pointer;
  readonly #memory: WasmMemory;
  readonly #size: number;
  #bytes: Uint8Array = new Uint8Array();
  #view: DataView = new DataView(this.#bytes.buffer);

  constructor(memory: WasmMemory, pointer: Pointer, size: number) {
    this.pointer = pointer;
    this.#memory = memory;
    this.#size = size;
  }

  get bytes(): Uint8Array {
    this.#refresh();
    return this.#bytes;
  }

  get view(): DataView {
    this.#refresh();
    return this.#view;
  }

  #refresh(): void {
    if (this.#bytes.length > 0) return;
    this.#bytes = new Uint8Array(this.#memory.buffer, this.pointer, this.#size);
    this.#view = new DataView(this.#memory.buffer, this.pointer, this.#size);
  }
}
