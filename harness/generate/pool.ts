import type { Declaration, NominalDeclaration, TypeSyntax } from "../../lowering/swift/syntax.js";
import type { Chooser } from "./chooser.js";
import { randomEnum, randomForeignRecord, randomStruct } from "./nominals.js";
import { NO_GENERICS, NONE, named, PUBLIC, written } from "./syntax.js";
import { type Declared, randomScalar, type Scope, withArchetypes } from "./types.js";
import { VOCABULARY } from "./vocabulary.js";

/** Random types, for many signatures to be made from. */
export interface Pool {
  readonly declarations: readonly Declaration[];
  readonly declared: Declared;
}

const POOL_SIZE = 24;
/** Types are stored only by those of a later group of four, and the last groups by none, which bounds their sizes. */
const STORABLE = 12;
const PROTOCOLS = written("P;Q;Refined;Holder");
const INT8 = named("Int8");

type Growing = { [Use in keyof Declared]: Declared[Use][number][] };

export function randomPool(choose: Chooser): Pool {
  const classes = choose.has("classes") ? [named("Node")] : [];
  const declared: Growing = {
    structs: [],
    enums: [],
    generic: [],
    errors: [],
    conformers: [INT8, ...classes],
    holdersOfInt8: [INT8, ...classes],
  };
  const declarations = [...VOCABULARY];
  const foreign: TypeSyntax[] = [];
  let storable = snapshot(declared);
  for (let index = 0; index < POOL_SIZE; index++) {
    if (index > 0 && index <= STORABLE && index % 4 === 0) storable = snapshot(declared);
    const scope: Scope = { choose, declared: storable, archetypes: NONE, depth: 1, inGenericArgument: false };
    if (choose.has("foreign-records") && choose.percent(40)) {
      declarations.push(randomForeignRecord(`R${index}`, choose, foreign.slice(0, 3)));
      foreign.push(named(`R${index}`));
      declared.structs.push(named(`R${index}`));
    } else if (choose.has("structs") || choose.has("enums")) declarations.push(randomNominal(index, scope, declared));
  }
  return { declarations, declared };
}

function randomNominal(index: number, scope: Scope, declared: Growing): NominalDeclaration {
  const { choose } = scope;
  const isEnum = choose.has("enums") && (!choose.has("structs") || choose.percent(40));
  const isGeneric = choose.has("generics") && choose.percent(10);
  const name = `${isEnum ? "E" : "S"}${index}`;
  const inner = isGeneric ? withArchetypes(scope, [named("A")]) : scope;
  const plain = isEnum ? randomEnum(name, inner) : randomStruct(name, inner);
  const made = choose.has("non-frozen") && choose.percent(11) ? { ...plain, attributes: NONE } : plain;
  if (isGeneric) {
    declared.generic.push(name);
    return { ...made, generics: { parameters: [{ name: "A" }], requirements: NONE } };
  }
  declared[isEnum ? "enums" : "structs"].push(named(name));
  return withConformances(made, choose, declared);
}

function withConformances(declaration: NominalDeclaration, choose: Chooser, declared: Growing): NominalDeclaration {
  const type = named(declaration.name);
  const isError = declared.errors.length === 0 || choose.percent(20);
  if (isError) declared.errors.push(type);
  const inherits = isError ? [named("Error")] : [];
  if (!choose.has("generics") || !choose.percent(35)) return { ...declaration, inherits };
  const held = choose.percent(50) ? INT8 : randomScalar(choose);
  declared.conformers.push(type);
  if (held === INT8) declared.holdersOfInt8.push(type);
  const alias: Declaration = {
    kind: "typealias",
    name: "X",
    type: held,
    generics: NO_GENERICS,
    attributes: NONE,
    modifiers: PUBLIC,
  };
  return { ...declaration, inherits: [...inherits, ...PROTOCOLS], members: [...declaration.members, alias] };
}

function snapshot(declared: Growing): Declared {
  const { structs, enums, generic, errors } = declared;
  return { ...declared, structs: [...structs], enums: [...enums], generic: [...generic], errors: [...errors] };
}
