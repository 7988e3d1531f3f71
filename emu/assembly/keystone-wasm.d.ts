// The package ships types, but its "exports" hide them from TypeScript. These are the parts in use.
declare module "keystone-wasm" {
  export const Const: Readonly<
    Record<"KS_ARCH_X86" | "KS_ARCH_ARM64" | "KS_MODE_64" | "KS_MODE_LITTLE_ENDIAN", number>
  >;
  export function loadKeystone(emscriptenOptions: Record<string, unknown>): Promise<void>;
  export class Keystone {
    constructor(architecture: number, mode: number);
    asm(text: string): Uint8Array;
  }
}
