import { parseSource, parseType } from "../../../lowering/swift/parse.js";
import type { BuildConditions } from "../../../lowering/swift/syntax.js";
import { describeType } from "../../../lowering/types/describe.js";
import { type Module, resolveModule } from "../../../lowering/types/module.js";

export const LINUX: BuildConditions = { architecture: "x86_64", platform: "linux" };

export function moduleOf(
  texts: string | string[],
  { name = "M", imports = [] as Module[], conditions = LINUX, libraryEvolution = true } = {},
) {
  const files = [texts].flat().map((text, index) => parseSource(text, `${name}${index}.swift`, conditions));
  return resolveModule(
    { name, files, libraryEvolution },
    { conditions, imports: (wanted) => imports.find((each) => each.name === wanted) },
  );
}

export function typeIn(source: string | Module, text: string) {
  return (typeof source === "string" ? moduleOf(source) : source).resolveType(parseType(text));
}

export function described(source: string | Module, text: string) {
  return describeType(typeIn(source, text));
}

export function fieldsOf(source: string | Module, text: string) {
  return typeIn(source, text)
    .fields()
    .map(({ name, type }) => `${name}: ${describeType(type)}`);
}

/** The function of that name, or else the last one. */
export function functionIn(source: string, name?: string) {
  const entry = moduleOf(source)
    .functions()
    .findLast((each) => name === undefined || each.name === name);
  if (entry === undefined) throw new Error(`no function ${name}`);
  return entry.resolve();
}
