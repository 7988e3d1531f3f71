import type { Declaration, TypeSyntax } from "../../lowering/swift/syntax.js";
import type { Source } from "../cases/case.js";
import { rewrite } from "../cases/rewrite.js";
import { letter } from "../generate/syntax.js";
import { declarationNamed } from "./types.js";

const GENERATED_TYPE = /^[SERC]\d+$/;
const GENERATED_NAME = /^([a-z]\d*|this|value)(_\d+)*$/;

/** Numbers the generated types from zero and letters their members from `a`, so that like cases read alike. */
export function renumbered(source: Source): Source {
  const generated = source.declarations.flatMap((it) =>
    "name" in it && it.name && GENERATED_TYPE.test(it.name) ? [it.name] : [],
  );
  const initial = (name: string): string =>
    (declarationNamed(name, source.declarations)?.kind ?? "struct").charAt(0).toUpperCase();
  const typeName = (name: string): string =>
    generated.includes(name) ? `${initial(name)}${generated.indexOf(name)}` : name;
  const lettered = <T extends object>(items: readonly T[]): readonly T[] => {
    const isNamed = (item: T): boolean =>
      "name" in item && typeof item.name === "string" && GENERATED_NAME.test(item.name);
    const ordinary = items.filter((item) => !("kind" in item && item.kind === "typealias"));
    return ordinary.every(isNamed)
      ? items.map((item) => (isNamed(item) ? { ...item, name: letter(ordinary.indexOf(item)) } : item))
      : items;
  };
  const rename = (node: Declaration | TypeSyntax): Declaration | TypeSyntax | undefined => {
    if (node.kind === "named") return { ...node, name: typeName(node.name) };
    if (node.kind === "struct" || node.kind === "enum" || node.kind === "class") {
      return generated.includes(node.name)
        ? { ...node, name: typeName(node.name), members: lettered(node.members) }
        : undefined;
    }
    return node.kind === "func" || node.kind === "init" || node.kind === "subscript"
      ? { ...node, parameters: lettered(node.parameters) }
      : undefined;
  };
  return {
    ...source,
    declarations: source.declarations.map((declaration) => rewrite(declaration, rename)),
    call: rewrite(source.call, rename),
    generics: source.generics.map((type) => rewrite(type, rename)),
  };
}
