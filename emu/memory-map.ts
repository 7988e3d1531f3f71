// Emulated memory. Unmapped gaps lie between the regions, so that running off the end of one is a crash.

export interface Region {
  readonly address: number;
  readonly size: number;
}

const KIB = 1024;
const MIB = 1024 * KIB;

/** Above 4 GiB, so that an address cut to 32 bits points nowhere. */
export const MEMORY_BASE = 0x7_4000_0000;
/** Small enough that every branch and PC-relative address reaches across all of it. */
export const MEMORY_SIZE = 64 * MIB;

function region(offset: number, size: number): Region {
  return { address: MEMORY_BASE + offset, size };
}

export const STACK = region(1 * MIB, 1 * MIB);
export const DATA = region(3 * MIB, 1 * MIB);
export const HEAP = region(5 * MIB, 4 * MIB);
/** Executable. Running at one of its addresses stops the machine. */
export const TRAPS = region(10 * MIB, 64 * KIB);
/** Executable. Routines that every case shares, translated once. */
export const SUPPORT = region(11 * MIB, 64 * KIB);
/** Executable. Each case gets a new address in it, so that no stale translation runs. */
export const CODE = region(12 * MIB, 4 * MIB);
/** Executable and writable. Linked object files. */
export const IMAGE = region(30 * MIB, 32 * MIB);

const TRAP_SPACING = 16;
export const TRAP_COUNT = TRAPS.size / TRAP_SPACING;

export function trapAddress(index: number): number {
  return TRAPS.address + index * TRAP_SPACING;
}

/** Where a mapped address is in the machine's bytes. As an integer, since an address itself is too large for V8's. */
export function indexOf(address: number): number {
  return (address - MEMORY_BASE) | 0;
}

export function contains(region: Region, address: number, size = 1): boolean {
  return address >= region.address && address + size <= region.address + region.size;
}
