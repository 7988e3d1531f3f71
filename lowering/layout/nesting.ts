import { Refusal } from "../refusal.js";
import { SideTable } from "../side-table.js";
import { describeType } from "../types/describe.js";
import type { Type } from "../types/model.js";

/** How many values deep a type may be. */
export const MAX_TYPE_DEPTH = 400;

interface Answer<T> {
  readonly value: T;
  readonly depth: number;
}

/** Remembers a function that recurses into the stored parts of a type, and refuses a type that has no end. */
export function overStoredTypes<T>(compute: (type: Type) => T): (type: Type) => T {
  const answers = new SideTable<Type, Answer<T>>();
  const open: Type[] = [];
  let deepestPart = 0;

  function answer(type: Type): Answer<T> {
    if (open.includes(type)) throw new Refusal(`${describeType(type)} contains itself`, lineOf(type));
    if (open.length >= MAX_TYPE_DEPTH) throw tooDeep(open[0] ?? type);
    const deepestSibling = deepestPart;
    deepestPart = 0;
    open.push(type);
    try {
      const value = compute(type);
      if (deepestPart >= MAX_TYPE_DEPTH) throw tooDeep(type);
      const computed = { value, depth: deepestPart + 1 };
      answers.set(type, computed);
      return computed;
    } finally {
      open.pop();
      deepestPart = deepestSibling;
    }
  }

  return (type) => {
    const { value, depth } = answers.get(type) ?? answer(type);
    deepestPart = Math.max(deepestPart, depth);
    return value;
  };
}

function tooDeep(type: Type): Refusal {
  const name = type.kind === "nominal" ? type.declaration.name : `a ${type.kind}`;
  return new Refusal(`${name} nests values more than ${MAX_TYPE_DEPTH} deep`, lineOf(type));
}

function lineOf(type: Type): number | undefined {
  return type.kind === "nominal" ? type.declaration.line : undefined;
}
