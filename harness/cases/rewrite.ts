import type { Declaration, TypeSyntax } from "../../lowering/swift/syntax.js";

/** Rebuilds a syntax tree, putting whatever `replace` returns in place of a node. */
export function rewrite<T extends Declaration | TypeSyntax>(
  tree: T,
  replace: (node: Declaration | TypeSyntax) => Declaration | TypeSyntax | undefined,
): T {
  const visit = (node: unknown): unknown => {
    if (Array.isArray(node)) return node.map(visit);
    if (typeof node !== "object" || node === null) return node;
    const rebuilt = Object.fromEntries(Object.entries(node).map(([key, value]) => [key, visit(value)]));
    return ("kind" in rebuilt && replace(rebuilt as unknown as Declaration | TypeSyntax)) || rebuilt;
  };
  return visit(tree) as T;
}

export function substituted<T extends Declaration | TypeSyntax>(tree: T, name: string, replacement: TypeSyntax): T {
  return rewrite(tree, (node) => (node.kind === "named" && node.name === name && !node.base ? replacement : undefined));
}
