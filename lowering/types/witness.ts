// The type that a conformance gives an associated type when no member has its name.

import { Refusal } from "../refusal.js";
import { namedType } from "../swift/read-type.js";
import type { Declaration, ParameterSyntax, TypeSyntax } from "../swift/syntax.js";
import { conformancesOf, extensionsOf, rawTypeOf } from "./inheritance.js";
import { once, remembered, unlessRefused } from "./lazy.js";
import { findMembers } from "./lookup.js";
import type { NominalType, Type } from "./model.js";
import { selfTypeOf } from "./resolve-name.js";
import { resolveType } from "./resolve-type.js";
import {
  type AssociatedType,
  type Container,
  type Namespace,
  type NominalScope,
  nominalScope,
  type ProtocolScope,
} from "./scope.js";
import { matchingParts, substituteFormal } from "./substitute.js";

const CANNOT_INFER = "cannot infer";

export function inferredWitness(namespace: Namespace, base: NominalType, associated: AssociatedType): Type {
  // A subclass keeps the witnesses of the class that declares the conformance.
  const adopter =
    conformancesOf(namespace, nominalScope(base)).get(associated.parent)?.inheritedFrom && base.superclass();
  if (adopter) return inferredWitness(namespace, adopter, associated);
  const scope = nominalScope(base);
  const { name } = associated.syntax;
  const unknown = `${CANNOT_INFER} '${scope.name}.${name}': declare it with a typealias`;
  const witness = remembered(namespace.witnesses, `${scope.id}.${name}`, () =>
    once(() => {
      const type = infer(namespace, scope, name);
      if (type === undefined) throw new Refusal(unknown);
      return type;
    }, unknown),
  );
  return substituteFormal(namespace, base.arguments)(witness());
}

function infer(namespace: Namespace, scope: NominalScope, name: string): Type | undefined {
  const renamed = renamedWitness(namespace, scope, name);
  if (renamed !== undefined) return renamed;
  const index = scope.parameters.findLastIndex((parameter) => parameter.name === name);
  if (index >= 0) return namespace.types.parameter(index);
  const protocols = [...conformancesOf(namespace, scope).keys()];
  const asSelf = substituteFormal(namespace, [selfTypeOf(namespace, scope)]);
  const raw = name === "RawValue" ? rawTypeOf(scope) : undefined;
  const shown = raw ?? fromMembers(namespace, scope, protocols, name);
  if (shown !== undefined) return shown;
  for (const type of [...fixedBy(protocols, name), ...defaults(namespace, protocols, name)]) {
    const witness = unlessRefused(() => asSelf(type));
    if (witness !== undefined) return witness;
  }
  return undefined;
}

/** An interface gives a witness under another name when its own could clash: `@_implements(P, Name) typealias`. */
function renamedWitness(namespace: Namespace, scope: NominalScope, name: string): Type | undefined {
  const members = namespace.visible.flatMap((module) => [...(module.members.get(scope)?.values() ?? [])].flat());
  const alias = members.find(({ syntax }) =>
    syntax.attributes.some((each) => each.name === "_implements" && each.arguments?.split(",")[1]?.trim() === name),
  );
  return alias?.role === "alias" ? alias.underlying() : undefined;
}

/** Compares each requirement that mentions the associated type with the members that could satisfy it. */
function fromMembers(
  namespace: Namespace,
  scope: NominalScope,
  protocols: readonly ProtocolScope[],
  name: string,
): Type | undefined {
  const containers = [scope, ...extensionsOf(namespace, scope)];
  const inHere = substituteFormal(
    namespace,
    scope.parameters.map((_, index) => namespace.types.parameter(index)),
  );
  let agreed: Set<Type> | undefined;
  for (const protocol of protocols) {
    for (const requirement of protocol.syntax.members) {
      const wanted = typesIn(requirement).map((type) => tryResolving(type, protocol));
      const offered = new Set<Type>();
      for (const [position, pattern] of wanted.entries()) {
        if (pattern === undefined || bindingIn(pattern, pattern, name) === undefined) continue;
        for (const container of containers) {
          for (const member of container.syntax.members.filter((each) => couldSatisfy(each, requirement))) {
            const type = tryResolving(typesIn(member)[position], container);
            const binding = type && bindingIn(pattern, type, name);
            if (binding !== undefined) offered.add(inHere(binding));
          }
        }
      }
      if (offered.size > 0) agreed = new Set([...(agreed ?? offered)].filter((type) => offered.has(type)));
    }
  }
  if (agreed === undefined || agreed.size === 1) return agreed?.values().next().value;
  throw new Refusal(`${CANNOT_INFER} '${scope.name}.${name}' from overloaded members: declare it with a typealias`);
}

/** A member that spells the associated type by its name says nothing about it, and is refused as circular. */
function tryResolving(syntax: TypeSyntax | undefined, scope: Container): Type | undefined {
  try {
    return syntax && resolveType(syntax, { scope });
  } catch (error) {
    if (error instanceof Refusal && (scope.role === "protocol" || error.message.startsWith(CANNOT_INFER)))
      return undefined;
    throw error;
  }
}

function bindingIn(pattern: Type, actual: Type, name: string): Type | undefined {
  if (pattern.concrete) return undefined;
  if (pattern.kind === "archetype") return pattern.path?.members.join(".") === name ? actual : undefined;
  for (const [inner, part] of matchingParts(pattern, actual) ?? []) {
    const binding = bindingIn(inner, part, name);
    if (binding !== undefined) return binding;
  }
  return undefined;
}

function typesIn(member: Declaration): readonly (TypeSyntax | undefined)[] {
  if (member.kind === "var" || member.kind === "let") return [member.type];
  if (!("parameters" in member) || member.generics.parameters.length > 0) return [];
  const throws = "effects" in member ? member.effects.throws : undefined;
  const thrown = throws?.type ?? { ...namedType(throws === undefined ? "Never" : "Error"), module: "Swift" };
  return [member.result ?? { kind: "tuple", elements: [] }, thrown, ...member.parameters.map(({ type }) => type)];
}

function couldSatisfy(member: Declaration, requirement: Declaration): boolean {
  const key = (declaration: Declaration): string => {
    const labels =
      "parameters" in declaration ? declaration.parameters.map(({ label }: ParameterSyntax) => `${label}:`) : "var";
    return `${"name" in declaration ? declaration.name : declaration.kind}(${labels})`;
  };
  const isStatic = ({ modifiers }: Declaration): boolean => modifiers.includes("static") || modifiers.includes("class");
  return key(member) === key(requirement) && isStatic(member) === isStatic(requirement);
}

/** The other side of each `Name == ...` in the protocols. */
function fixedBy(protocols: readonly ProtocolScope[], name: string): Type[] {
  const isIt = (type: Type): boolean => type.kind === "archetype" && type.path?.members.join(".") === name;
  return protocols
    .flatMap((protocol) => protocol.obligations())
    .flatMap((each) =>
      each.kind !== "sameType" ? [] : isIt(each.subject) ? [each.type] : isIt(each.type) ? [each.subject] : [],
    );
}

function defaults(namespace: Namespace, protocols: readonly ProtocolScope[], name: string): Type[] {
  const refinedFirst = protocols.toSorted(
    (left, right) => right.ancestry().protocols.size - left.ancestry().protocols.size,
  );
  return refinedFirst.flatMap((scope) =>
    findMembers(namespace, scope, name).flatMap((entity) => {
      if (entity.role === "alias") return [entity.underlying()];
      const written = entity.role === "associatedType" ? entity.syntax.defaultType : undefined;
      return written === undefined ? [] : [resolveType(written, { scope })];
    }),
  );
}
