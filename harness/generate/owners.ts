import type { TypeSyntax } from "../../lowering/swift/syntax.js";
import { type Option, option } from "./chooser.js";
import { associatedType } from "./generic-parameters.js";
import { NONE, named, written } from "./syntax.js";
import { INTEGERS, randomGenericArgument, type Scope } from "./types.js";

/** The type or protocol that a member is declared in. */
export interface Owner {
  readonly extended: TypeSyntax;
  /** A `reference` is a class-bound protocol. A `namespace` has no values, so only static members. */
  readonly kind: "value" | "class" | "reference" | "namespace";
  readonly archetypes: readonly TypeSyntax[];
  readonly replacements: readonly TypeSyntax[];
}

const CLASSES = written("Node;Node;Base");
const PROTOCOLS = written("P;Refined;Holder");
const [SELF, A, B, NODE] = [named("Self"), named("A"), named("B"), named("Node")];

/** `scope` has no archetypes. */
export function randomOwner(scope: Scope): Owner {
  return scope.choose.from(OWNERS, scope);
}

function plain(kind: Owner["kind"], extended: TypeSyntax | undefined): Owner | undefined {
  return extended && { extended, kind, archetypes: NONE, replacements: NONE };
}

function generic(
  kind: Owner["kind"],
  name: string | undefined,
  replacements: readonly (TypeSyntax | undefined)[],
): Owner | undefined {
  const present = replacements.filter((replacement) => replacement !== undefined);
  if (name === undefined || present.length < replacements.length) return undefined;
  return { extended: named(name), kind, archetypes: [A, B].slice(0, present.length), replacements: present };
}

function protocolExtension({ choose, declared }: Scope): Owner | undefined {
  const extended = choose.one(PROTOCOLS);
  const conformer = choose.any(declared.conformers);
  const archetypes = extended === PROTOCOLS.at(-1) ? [SELF, associatedType(SELF)] : [SELF];
  return conformer && { extended, kind: "value", archetypes, replacements: [conformer] };
}

const OWNERS: readonly Option<Scope, Owner>[] = [
  option(1, [], ({ choose }) => plain("value", choose.one(INTEGERS))),
  option(16, ["structs"], ({ choose, declared }) => plain("value", choose.any(declared.structs))),
  option(6, ["enums"], ({ choose, declared }) => plain("value", choose.any(declared.enums))),
  option(1, ["enums"], () => plain("namespace", named("Nothing"))),
  option(10, ["classes"], ({ choose }) => plain("class", choose.one(CLASSES))),
  option(4, ["generics"], protocolExtension),
  option(1, ["generics", "classes"], () => ({
    extended: named("Bound"),
    kind: "reference",
    archetypes: [SELF],
    replacements: [NODE],
  })),
  option(2, ["generics", "classes"], (scope) => generic("class", "Box", [randomGenericArgument(scope)])),
  option(2, ["generics", "structs"], (scope) =>
    generic("value", "Pair", [randomGenericArgument(scope), randomGenericArgument(scope)]),
  ),
  option(1, ["generics", "enums"], (scope) =>
    generic("value", "Either", [randomGenericArgument(scope), randomGenericArgument(scope)]),
  ),
  option(1, ["generics", "structs", "pointers"], (scope) => generic("value", "View", [randomGenericArgument(scope)])),
  option(1, ["generics", "structs"], ({ choose, declared }) =>
    generic("value", "Keyed", [choose.any(declared.conformers)]),
  ),
  option(1, ["generics", "structs", "classes", "optionals"], () => generic("value", "Link", [NODE])),
  option(2, ["generics"], (scope) =>
    generic("value", scope.choose.any(scope.declared.generic), [randomGenericArgument(scope)]),
  ),
];
