// The package ships types, but its "exports" hides them from Node's module resolution. This is the part in use.
declare module "capstone-wasm" {
  export const Const: Readonly<
    Record<"CS_ARCH_X86" | "CS_ARCH_ARM64" | "CS_MODE_64" | "CS_MODE_LITTLE_ENDIAN", number>
  >;
  export function loadCapstone(): Promise<void>;
  export class Capstone {
    constructor(architecture: number, mode: number);
    disasm(
      code: Uint8Array,
      options: { address: number },
    ): { address: number | bigint; size: number; mnemonic: string; opStr: string }[];
  }
}
