import { Refusal } from "../refusal.js";
import { once } from "./lazy.js";
import type {
  ArchetypeType,
  ExistentialType,
  FunctionType,
  Interned,
  NominalType,
  ReferenceStorageType,
  TupleType,
  Type,
  TypePath,
} from "./model.js";
import { type Namespace, type NominalScope, protocolScope } from "./scope.js";
import { asGenericArgument, substituteFormal, substituteStored } from "./substitute.js";

/** Above the reader's limit on nesting, so only aliases and generics that expand can reach it. */
const MAX_TYPE_DEPTH = 300;

let lastId = 0;

export function freshId(): number {
  return ++lastId;
}

type Shape<T extends Type> = Omit<T, keyof Interned | "kind">;

/**
 * Interns the types of one module. The types of an imported declaration are built again here, so a table that is
 * shared, such as the standard library's, never holds anything of the modules that use it.
 */
export class TypeTable {
  private readonly known = new Map<string | number, Type>();

  constructor(private readonly namespace: () => Namespace) {}

  builtin(name: string): Type {
    return this.intern(`b${name}`, [], (facts) => ({ kind: "builtin", name, ...facts }));
  }

  nominal(declaration: NominalScope, given: readonly Type[]): NominalType {
    const kept = given.length === 0 || isOptional(declaration);
    const parts = kept ? given : given.map((argument) => asGenericArgument(this, argument));
    const key = parts.length === 0 ? declaration.id : `n${declaration.id}${idsOf(parts)}`;
    return this.intern<NominalType>(key, parts, (facts) => {
      const substitute = isOptional(declaration) ? keepingPayload(parts) : substituteStored(this.namespace(), parts);
      return {
        kind: "nominal",
        declaration,
        arguments: parts,
        fields: once(() => declaration.storedFields().map(({ name, type }) => ({ name, type: substitute(type) }))),
        cases: once(() =>
          declaration.storedCases().map((each) => ({ ...each, payload: each.payload && substitute(each.payload) })),
        ),
        superclass: once(() => {
          const written = declaration.superclass();
          const superclass = written && substituteFormal(this.namespace(), parts)(written);
          return superclass?.kind === "nominal" ? superclass : undefined;
        }),
        ...facts,
      };
    });
  }

  tuple(elements: readonly Type[], labels: readonly (string | undefined)[] = elements.map(() => undefined)): TupleType {
    const named = labels.some((label) => label !== undefined);
    const key = `t${idsOf(elements)}${named ? JSON.stringify(labels) : ""}`;
    return this.intern<TupleType>(key, elements, (facts) => ({ kind: "tuple", elements, labels, ...facts }));
  }

  function({ convention, escaping, parameters, result, thrown, async }: Shape<FunctionType>): FunctionType {
    const parts = [...parameters.map(({ type }) => type), result, ...(thrown === undefined ? [] : [thrown.type])];
    const ownership = parameters.map((parameter) => parameter.ownership[0]).join("");
    const key = `f${convention},${escaping},${async},${ownership}${idsOf(parts)}`;
    return this.intern<FunctionType>(key, parts, (facts) => ({
      kind: "function",
      convention,
      escaping,
      // The names are not part of the type.
      parameters: parameters.map((parameter, index) => ({ ...parameter, name: `$${index}` })),
      result,
      thrown,
      async,
      ...facts,
    }));
  }

  metatype(instance: Type, thick = hasSubtypes(instance)): Type {
    const key = `m${instance.id},${thick}`;
    return this.intern(key, [instance], (facts) => ({ kind: "metatype", instance, thick, ...facts }));
  }

  /** The protocols must be minimal and in order already. */
  existential({ protocols, classBound, superclass, primaryTypes }: Shape<ExistentialType>): ExistentialType {
    const parts = [...primaryTypes.map(({ type }) => type), ...(superclass === undefined ? [] : [superclass])];
    const names = [...protocols.map((protocol) => protocolScope(protocol).id), ...primaryTypes.map(({ name }) => name)];
    return this.intern<ExistentialType>(`e${classBound},${names};${idsOf(parts)}`, parts, (facts) => ({
      kind: "existential",
      protocols,
      classBound,
      superclass,
      primaryTypes,
      ...facts,
    }));
  }

  existentialMetatype(instance: ExistentialType): Type {
    return this.intern(`x${instance.id}`, [instance], (facts) => ({ kind: "existentialMetatype", instance, ...facts }));
  }

  referenceStorage(strength: ReferenceStorageType["strength"], referent: Type): Type {
    const key = `r${strength}${referent.id}`;
    return this.intern(key, [referent], (facts) => ({ kind: "referenceStorage", strength, referent, ...facts }));
  }

  /** The interface type for a generic parameter or a member of one. Nothing checks yet that the member exists. */
  parameter(root: number, members: readonly string[] = []): ArchetypeType {
    const suffix = members.length === 0 ? "" : `.${members.join(".")}`;
    return this.intern<ArchetypeType>(suffix === "" ? -1 - root : `p${root}${suffix}`, [], ({ id }) => {
      const name = `τ${root}${suffix}`;
      if (members.length > MAX_TYPE_DEPTH) throw tooDeep();
      const path: TypePath = { root, members };
      const member = (next: string): Type => this.parameter(root, [...members, next]);
      const bounds = { classBound: false, superclass: undefined };
      return { kind: "archetype", name, ...bounds, path, member, id, depth: 0, concrete: false };
    });
  }

  private intern<T extends Type>(key: string | number, parts: readonly Type[], make: (facts: Interned) => T): T {
    // No two kinds of type share a key, so what it finds is a `T`.
    const known = this.known.get(key) as T | undefined;
    if (known !== undefined) return known;
    const depth = parts.reduce((deepest, part) => Math.max(deepest, part.depth + 1), 0);
    if (depth > MAX_TYPE_DEPTH) throw tooDeep();
    const type = make({ id: freshId(), depth, concrete: parts.every((part) => part.concrete) });
    this.known.set(key, type);
    return type;
  }
}

export function isOptional({ name, module }: NominalType["declaration"]): boolean {
  return name === "Optional" && module === "Swift";
}

/** Whether a value of `type.Type` could be any of several types, and so has to say which. */
function hasSubtypes(type: Type): boolean {
  if (type.kind === "metatype") return hasSubtypes(type.instance);
  return type.kind === "archetype" || (type.kind === "nominal" && type.declaration.kind === "class");
}

/** swiftc lowers Optional's payload as if it stood alone, and not as a generic argument. */
function keepingPayload([wrapped]: readonly Type[]): (payload: Type) => Type {
  return (payload) => wrapped ?? payload;
}

function idsOf(types: readonly Type[]): string {
  let ids = "";
  for (const { id } of types) ids += `,${id}`;
  return ids;
}

function tooDeep(): Refusal {
  return new Refusal(`a type nests more than ${MAX_TYPE_DEPTH} levels deep, or expands without end`);
}
