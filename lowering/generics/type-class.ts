// A class of type parameters that the requirements make equal, as a union-find node.

import { compareNames } from "../types/existential.js";
import type { NominalType, Type, TypePath } from "../types/model.js";
import type { ProtocolScope } from "../types/scope.js";

export interface TypeClass {
  /** The least of the equal type parameters, by which swiftc names them all. */
  readonly anchor: TypePath;
  readonly protocols: ReadonlySet<ProtocolScope>;
  readonly classBound: boolean;
  /** These two are interface types. */
  readonly superclass: NominalType | undefined;
  readonly fixed: Type | undefined;
}

export interface Node {
  anchor: TypePath;
  readonly protocols: Set<ProtocolScope>;
  classBound: boolean;
  superclass: NominalType | undefined;
  fixed: Type | undefined;
  readonly members: Map<string, Node>;
  /** The nodes that have an edge to this one. */
  readonly bases: Node[];
  reached: boolean;
  mergedInto: Node | undefined;
}

/** swiftc's order of type parameters: shorter first, then by generic parameter, then by the members' names. */
export function comparePaths(left: TypePath, right: TypePath): number {
  let order = left.members.length - right.members.length || left.root - right.root;
  for (let index = 0; order === 0 && index < left.members.length; index++) {
    order = compareNames(left.members[index] ?? "", right.members[index] ?? "");
  }
  return order;
}

export function current(node: Node): Node {
  let at = node;
  while (at.mergedInto !== undefined) at = at.mergedInto;
  return at;
}

export function newNode(anchor: TypePath, bases: Node[]): Node {
  return {
    anchor,
    protocols: new Set(),
    classBound: false,
    superclass: undefined,
    fixed: undefined,
    members: new Map(),
    bases,
    reached: false,
    mergedInto: undefined,
  };
}

/** After a merge, the members of the node may have a lesser name through it. */
export function shortenAnchors(node: Node): void {
  for (const [name, edge] of node.members) {
    const member = current(edge);
    const anchor = { root: node.anchor.root, members: [...node.anchor.members, name] };
    if (comparePaths(anchor, member.anchor) >= 0) continue;
    member.anchor = anchor;
    shortenAnchors(member);
  }
}
