// The caller's memory, copied at entry and compared at return.

import type { Machine } from "../../emu/machine.js";
import { indexOf, type Region } from "../../emu/memory-map.js";
import { alignUp } from "../../lowering/layout/layout.js";
import { STACK_TOP } from "../run/memory.js";
import { describeStorage, describeStoredType, isOutput, type Storage } from "./storage.js";
import { count, type Violation } from "./violation.js";

/** How far on each side of storage a stray write is put down to that storage. */
const MARGIN = 32;

interface Snapshot {
  readonly address: number;
  readonly bytes: Buffer;
}

export class WatchedMemory {
  private readonly snapshots: readonly Snapshot[];

  /** The caller's frame is everything from `frame` up. `calleeOwns` is memory that may lie near storage. */
  constructor(
    private readonly machine: Machine,
    private readonly frame: number,
    private readonly storage: readonly Storage[],
    private readonly calleeOwns: Region,
  ) {
    const regions = [{ address: frame, size: Math.max(0, STACK_TOP - frame) }];
    for (const { address, size } of storage) {
      if (address >= frame && address < STACK_TOP) continue;
      const around = { address: address - MARGIN, size: size + 2 * MARGIN };
      regions.push(machine.isMapped(around.address, around.size) ? around : { address, size });
    }
    this.snapshots = regions.map((region) => ({ address: region.address, bytes: Buffer.from(this.now(region)) }));
  }

  /** `written` adds the writes that left a byte as it was. */
  violations(written: ReadonlySet<number> | undefined): Violation[] {
    const writable = [
      this.calleeOwns,
      ...this.storage.filter(({ slot }) => slot.placed.value.ownership !== "guaranteed"),
    ];
    for (const { address, bytes } of this.snapshots) {
      const now = this.now({ address, size: bytes.length });
      for (const at of written ?? [])
        if (at >= address && at < address + bytes.length) bytes[at - address] = ~(now[at - address] ?? 0);
      for (const region of writable) {
        const end = Math.min(region.address + region.size - address, bytes.length);
        for (let index = Math.max(0, region.address - address); index < end; index++) bytes[index] = now[index] ?? 0;
      }
      if (bytes.equals(now)) continue;
      return [
        this.describe([...bytes.keys()].filter((index) => bytes[index] !== now[index]).map((index) => address + index)),
      ];
    }
    return [];
  }

  private now({ address, size }: Region): Uint8Array {
    return this.machine.bytes.subarray(indexOf(address), indexOf(address + size));
  }

  private describe(changed: readonly number[]): Violation {
    const [first = 0] = changed;
    const blame = { side: "callee", clue: { kind: "memory", address: first } } as const;
    const distance = ({ address, size }: Storage): number => Math.max(0, address - first, first + 1 - (address + size));
    const [nearest] = this.storage.filter((it) => distance(it) <= MARGIN / 2).sort((a, b) => distance(a) - distance(b));
    if (nearest === undefined) {
      const message = `The callee wrote to the caller's frame, ${count(first - this.frame, "byte")} above its stack arguments.`;
      return { check: "caller-frame", message, ...blame };
    }
    const { address, size, slot } = nearest;
    if (distance(nearest) === 0) {
      const message = `The callee wrote to byte ${first - address} of ${describeStorage(nearest)}, which it was only lent.`;
      return { check: "argument-unchanged", message, ...blame };
    }
    const last = changed.findLast((it) => it < address + size + MARGIN) ?? first;
    const where =
      first < address ? `${count(address - first, "byte")} before` : `${count(last + 1 - address - size, "byte")} past`;
    const sizes = `${describeStoredType(slot)} has size ${size}, and stride ${alignUp(size, slot.alignment)}`;
    const message = `The callee wrote ${where} ${describeStorage(nearest)}: ${sizes}.`;
    return { check: isOutput(nearest) ? "result-in-bounds" : "caller-frame", message, ...blame };
  }
}
