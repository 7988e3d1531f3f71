// Integer expressions over symbols, as in `.long (.LBB0_2 - .LBB0_1) >> 2`.

import { Problem } from "./assembly-error.js";

export const SYMBOL = String.raw`(?:"[^"]+"|[A-Za-z_.$][\w.$]*)`;
const TOKEN = new RegExp(String.raw`${SYMBOL}|\d\w*|<<|>>|\S`, "g");
const IS_SYMBOL = new RegExp(`^${SYMBOL}$`);
const MAX_SHIFT = 64n;

export type Lookup = (symbol: string) => bigint;
type Operators = Readonly<Record<string, (left: bigint, right: bigint) => bigint>>;

/** Loosest first, in the order of the GNU assembler, which is not C's. */
const PRECEDENCE: readonly Operators[] = [
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "|": (a, b) => a | b, "&": (a, b) => a & b, "^": (a, b) => a ^ b },
  { "*": (a, b) => a * b, "/": divide, "<<": (a, b) => a << shift(b), ">>": (a, b) => a >> shift(b) },
];

export function unquote(symbol: string): string {
  return symbol.startsWith('"') ? symbol.slice(1, -1) : symbol;
}

export function symbolsIn(expression: string): readonly string[] {
  return (expression.match(TOKEN) ?? []).filter((token) => IS_SYMBOL.test(token)).map(unquote);
}

export function evaluate(expression: string, lookup: Lookup): bigint {
  const tokens = [...(expression.match(TOKEN) ?? [])];
  const malformed = (): Problem => new Problem(`cannot read the expression '${expression.trim()}'`);

  function binary(level: number): bigint {
    const operators = PRECEDENCE[level];
    if (operators === undefined) return operand();
    let value = binary(level + 1);
    while (tokens[0] !== undefined && Object.hasOwn(operators, tokens[0])) {
      value = operators[tokens.shift() ?? ""]?.(value, binary(level + 1)) ?? value;
    }
    return value;
  }

  function operand(): bigint {
    const token = tokens.shift() ?? "";
    if (token === "+") return operand();
    if (token === "-") return -operand();
    if (token === "~") return ~operand();
    if (IS_SYMBOL.test(token)) return lookup(unquote(token));
    if (/^0[0-7]+$/.test(token)) return BigInt(`0o${token}`);
    if (/^(?:\d+|0x[\da-f]+|0b[01]+)$/i.test(token)) return BigInt(token);
    if (token !== "(") throw malformed();
    const value = binary(0);
    if (tokens.shift() !== ")") throw malformed();
    return value;
  }

  const value = binary(0);
  if (tokens.length > 0) throw malformed();
  return value;
}

function divide(dividend: bigint, divisor: bigint): bigint {
  if (divisor === 0n) throw new Problem("division by zero");
  return dividend / divisor;
}

function shift(count: bigint): bigint {
  if (count < 0n || count > MAX_SHIFT) throw new Problem(`cannot shift by ${count}`);
  return count;
}
