import { Problem } from "./assembly-error.js";
import { evaluate, type Lookup, SYMBOL, symbolsIn } from "./expression.js";
import type { Definition } from "./sections.js";

type Definitions = ReadonlyMap<string, Definition>;

const WHOLE_SYMBOL = new RegExp(String.raw`(?<![\w.%@:])(?!\$)${SYMBOL}`, "g");

/** Extends `lookup` to the symbols that `.set` defines. */
export function withAliases(definitions: Definitions, lookup: Lookup, pending: readonly string[] = []): Lookup {
  return (name) => {
    const definition = definitions.get(name);
    if (definition?.kind !== "alias") return lookup(name);
    if (pending.includes(name)) throw new Problem(`'${name}' is defined in terms of itself`);
    return evaluate(definition.expression, withAliases(definitions, lookup, [...pending, name]));
  };
}

/** The symbols that an expression depends on, once every alias is expanded. */
export function dependencies(definitions: Definitions, expression: string): readonly string[] {
  const found = new Set(symbolsIn(expression));
  for (const name of found) {
    const definition = definitions.get(name);
    if (definition?.kind === "alias") for (const next of symbolsIn(definition.expression)) found.add(next);
  }
  return [...found].filter((name) => definitions.get(name)?.kind !== "alias");
}

export function constantLookup(definitions: Definitions): Lookup {
  return withAliases(definitions, (name) => {
    throw new Problem(`'${name}' is not a constant`);
  });
}

/** Replaces each named constant in an instruction by its value. */
export function inlineConstants(definitions: Definitions, code: string): string {
  return code.replace(WHOLE_SYMBOL, (name) =>
    dependencies(definitions, name).length === 0 ? String(evaluate(name, constantLookup(definitions))) : name,
  );
}
