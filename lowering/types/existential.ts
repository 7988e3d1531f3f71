// A constraint such as `Base & P & AnyObject` is held as the existential type that it would make.

import { Refusal } from "../refusal.js";
import { describeType } from "./describe.js";
import { upcast } from "./inheritance.js";
import { remembered } from "./lazy.js";
import type { ExistentialType, NominalType, Protocol, Type } from "./model.js";
import { type Namespace, type ProtocolScope, protocolScope } from "./scope.js";
import { substituteFormal } from "./substitute.js";

/** Every type has these unless it opts out, so they constrain nothing. */
const IMPLICIT = ["Copyable", "Escapable"];

export function existentialOf(namespace: Namespace, protocol: ProtocolScope, given: readonly Type[]): ExistentialType {
  if (given.length > 0) return withPrimaryTypes(namespace, protocol, given);
  return remembered(namespace.existentials, protocol, () => withPrimaryTypes(namespace, protocol, given));
}

function withPrimaryTypes(namespace: Namespace, protocol: ProtocolScope, given: readonly Type[]): ExistentialType {
  const primary = protocol.syntax.generics.parameters;
  if (given.length > 0 && given.length !== primary.length) {
    throw new Refusal(`'${protocol.name}' has ${primary.length} primary associated types, not ${given.length}`);
  }
  const { classBound, superclass } = protocol.ancestry();
  const bound = superclass?.concrete ? substituteFormal(namespace, [])(superclass) : undefined;
  return namespace.types.existential({
    protocols: protocol.module === "Swift" && IMPLICIT.includes(protocol.name) ? [] : [protocol],
    classBound,
    superclass: bound?.kind === "nominal" ? bound : undefined,
    primaryTypes: given.map((type, index) => ({ protocol, name: primary[index]?.name ?? "", type })),
  });
}

/** `A & B & C`. A class alone stays a class. */
export function compose(namespace: Namespace, members: readonly Type[]): Type {
  const composed = asConstraint(namespace, members);
  return composed.protocols.length === 0 && composed.superclass !== undefined ? composed.superclass : composed;
}

export function asConstraint(namespace: Namespace, members: readonly Type[]): ExistentialType {
  const existentials = members.filter((member) => member.kind === "existential");
  let superclass: NominalType | undefined;
  for (const member of members) {
    const bound = member.kind === "existential" ? member.superclass : asClass(member);
    if (bound !== undefined && (superclass === undefined || upcast(bound, superclass))) superclass = bound;
  }
  const all = [...new Set(existentials.flatMap(({ protocols }) => protocols.map(protocolScope)))];
  const isInherited = (protocol: ProtocolScope): boolean => all.some((other) => refines(other, protocol));
  return namespace.types.existential({
    protocols: all.filter((protocol) => !isInherited(protocol)).sort(compareProtocols),
    classBound: superclass !== undefined || existentials.some(({ classBound }) => classBound),
    superclass,
    primaryTypes: existentials.flatMap(({ primaryTypes }) => primaryTypes),
  });
}

export function refines(protocol: ProtocolScope, ancestor: ProtocolScope): boolean {
  return protocol !== ancestor && protocol.ancestry().protocols.has(ancestor);
}

/** swiftc's order: top-level protocols before nested ones, then by module, then by name. */
export function compareProtocols(left: Protocol, right: Protocol): number {
  const nesting = ({ name }: Protocol): number => (name.includes(".") ? name.split(".").length : 1);
  return (
    nesting(left) - nesting(right) || compareNames(left.module, right.module) || compareNames(left.name, right.name)
  );
}

export function compareNames(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

function asClass(type: Type): NominalType {
  if (type.kind === "nominal" && type.declaration.kind === "class") return type;
  throw new Refusal(`'${describeType(type)}' is neither a protocol nor a class`);
}
