// The directives that put bytes in a section, and those that can be ignored.

import type { Architecture } from "../architecture.js";
import { Problem } from "./assembly-error.js";
import { evaluate, type Lookup, SYMBOL } from "./expression.js";
import { type Fragment, fixedFragment, slotName } from "./fragment.js";

const MAX_SIZE = 16 * 1024 * 1024;
const MAX_ALIGNMENT = 16384;

/** They serve linkers, debuggers and unwinders. */
const IGNORED = new RegExp(
  `^\\.(?:${[
    "globa?l|local|weak\\w*|hidden|protected|internal|private_extern|extern|type|size|alt_entry|no_dead_strip",
    "cfi_\\w+|file|loc|ident|addrsig\\w*|loh|(?:end_)?data_region|subsections_via_symbols|linker_option",
    "build_version|\\w+_version_min|arch\\w*|cpu|variant_pcs|code64|(?:end)?func|end",
  ].join("|")})$`,
);

const INTEGER_SIZES: Readonly<Record<string, number>> = {
  ...{ ".byte": 1, ".short": 2, ".hword": 2, ".value": 2, ".2byte": 2 },
  ...{ ".long": 4, ".int": 4, ".inst": 4, ".4byte": 4, ".quad": 8, ".xword": 8, ".8byte": 8 },
};
const SLOT_REFERENCE = new RegExp(String.raw`(${SYMBOL}|\(${SYMBOL}\))@GOT(PCREL)?\b`, "g");
const ESCAPES: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

export interface Context {
  readonly architecture: Architecture;
  readonly isMachO: boolean;
  /** Looks up the symbols that need no address. */
  readonly constant: Lookup;
}

export function directiveFragment(name: string, operands: readonly string[], context: Context): Fragment {
  const { architecture, isMachO, constant } = context;
  const number = (index: number): number => Number(evaluate(operands[index] ?? "", constant));
  const integerSize = name === ".word" ? (architecture === "x86_64" ? 2 : 4) : INTEGER_SIZES[name];
  if (integerSize !== undefined) return integers(operands, integerSize, isMachO);
  switch (name) {
    case ".p2align":
      return padding(2 ** number(0));
    case ".balign":
      return padding(number(0));
    case ".align":
      return padding(architecture === "x86_64" && !isMachO ? number(0) : 2 ** number(0));
    case ".zero":
    case ".space":
    case ".skip":
      return repeated(number(0), operands.length > 1 ? number(1) : 0);
    case ".ascii":
      return strings(operands, "");
    case ".asciz":
    case ".string":
      return strings(operands, "\0");
    case ".float":
    case ".single":
      return fixedFragment(new Uint8Array(Float32Array.from(operands, real).buffer));
    case ".double":
      return fixedFragment(new Uint8Array(Float64Array.from(operands, real).buffer));
    default:
      if (IGNORED.test(name)) return fixedFragment(new Uint8Array());
      throw new Problem(`unsupported directive '${name}'`);
  }
}

function integers(operands: readonly string[], size: number, isMachO: boolean): Fragment {
  const bits = size * 8;
  const slots: string[] = [];
  const expressions = operands.map((operand) =>
    operand.replace(SLOT_REFERENCE, (_, symbol: string, relative?: string) => {
      slots.push(symbol);
      // Mach-O measures from the end of the field, and ELF from its start.
      return `("${slotName(symbol)}" - ${relative === undefined ? "0" : `. - ${isMachO ? size : 0}`})`;
    }),
  );
  return {
    size: expressions.length * size,
    uses: [...expressions, ...slots],
    slots,
    emit: (lookup) =>
      Uint8Array.from(
        expressions.flatMap((expression, index) => {
          const value = evaluate(expression, (name) => lookup(name) + BigInt(name === "." ? index * size : 0));
          if (value !== BigInt.asIntN(bits, value) && value !== BigInt.asUintN(bits, value)) {
            throw new Problem(`${value} does not fit in ${bits} bits`);
          }
          return Array.from({ length: size }, (_, byte) => Number(BigInt.asUintN(8, value >> BigInt(8 * byte))));
        }),
      ),
  };
}

function padding(alignment: number): Fragment {
  if (!isPowerOfTwo(alignment) || alignment > MAX_ALIGNMENT) throw new Problem(`cannot align to ${alignment} bytes`);
  return { ...fixedFragment(new Uint8Array()), alignment };
}

function repeated(count: number, byte: number): Fragment {
  if (count < 0 || count > MAX_SIZE) throw new Problem(`cannot reserve ${count} bytes`);
  return fixedFragment(new Uint8Array(count).fill(byte));
}

function strings(literals: readonly string[], terminator: string): Fragment {
  return fixedFragment(Buffer.from(literals.map((literal) => stringBytes(literal) + terminator).join(""), "latin1"));
}

/** One character per byte. */
function stringBytes(literal: string): string {
  if (!/^".*"$/.test(literal)) throw new Problem("expected a string");
  const bytes = Buffer.from(literal.slice(1, -1)).toString("latin1");
  return bytes.replace(/\\(?:([0-7]{1,3})|x([\da-fA-F]+)|(.))/g, (_, octal?: string, hex?: string, other = "") => {
    if (octal !== undefined) return String.fromCharCode(Number.parseInt(octal, 8));
    return hex !== undefined ? String.fromCharCode(Number.parseInt(hex, 16)) : (ESCAPES[other] ?? other);
  });
}

function real(text: string): number {
  if (Number.isNaN(Number(text))) throw new Problem(`'${text}' is not a number`);
  return Number(text);
}

function isPowerOfTwo(value: number): boolean {
  return value >= 1 && Number.isInteger(Math.log2(value));
}
