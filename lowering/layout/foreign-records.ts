// Records that only C or C# can spell. So that a case stays Swift text, they are written as a struct with
// `@_foreign(struct)`, `@_foreign(union)`, `@_foreign(packed)` or `@_foreign(explicit)`; each field of an explicit
// one has `@_offset(N)`. A tuple of one type stands for an array.

import { Refusal } from "../refusal.js";
import type { DeclarationHeader, NominalDeclaration } from "../swift/syntax.js";
import { type Member, storageOfFields } from "./aggregates.js";
import { NO_INHABITANTS } from "./extra-inhabitants.js";
import { alignUp, type FieldLayout, type Storage } from "./layout.js";

export const FOREIGN_KINDS = ["struct", "union", "packed", "explicit"] as const;
export type ForeignKind = (typeof FOREIGN_KINDS)[number];

export function foreignKindOf(declaration: NominalDeclaration): ForeignKind | undefined {
  const written = attributeText(declaration, "_foreign");
  if (written === undefined) return undefined;
  const kind = FOREIGN_KINDS.find((known) => known === written);
  if (kind === undefined) throw new Refusal(`@_foreign takes one of ${FOREIGN_KINDS.join(", ")}`, declaration.line);
  return kind;
}

/** Unlike a Swift struct, such a record's size includes its tail padding. */
export function foreignStorage(kind: ForeignKind, members: readonly Member[], syntax: NominalDeclaration): Storage {
  const packed = kind === "packed" || kind === "explicit";
  let end = 0;
  let alignment = 1;
  const fields = members.map(({ name, layout }): FieldLayout => {
    if (!layout.trivial) throw new Refusal(`the field '${name}' of a foreign record holds a reference`, syntax.line);
    const owed = packed ? 1 : layout.alignment;
    const offset = kind === "explicit" ? statedOffset(syntax, name) : kind === "union" ? 0 : alignUp(end, owed);
    end = Math.max(end, offset + layout.size);
    alignment = Math.max(alignment, owed);
    return { name, offset, layout };
  });
  return {
    ...storageOfFields(fields, alignUp(end, alignment), alignment),
    extraInhabitants: NO_INHABITANTS,
    spareBits: () => 0n,
  };
}

function statedOffset(syntax: NominalDeclaration, name: string): number {
  const field = syntax.members.find((member) => "name" in member && member.name === name);
  const written = field && attributeText(field, "_offset");
  if (written === undefined || !/^\d{1,6}$/.test(written)) {
    throw new Refusal(`the field '${name}' of an explicit record needs @_offset(N)`, field?.line);
  }
  return Number(written);
}

function attributeText({ attributes }: DeclarationHeader, name: string): string | undefined {
  return attributes.find((attribute) => attribute.name === name)?.arguments?.trim();
}
