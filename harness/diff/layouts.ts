// Finds the types whose values lie differently in memory, or travel differently, in the new version.

import { overStoredTypes } from "../../lowering/layout/nesting.js";
import { storedParts } from "../../lowering/layout/opacity.js";
import { remembered, unlessRefused } from "../../lowering/types/lazy.js";
import type { Nominal, SwiftFunction, Type } from "../../lowering/types/model.js";
import { hasAttribute, type NominalScope } from "../../lowering/types/scope.js";
import { type Verdict, worstOf } from "./change.js";
import { breaking, type Finding, type Judgement, NOT_IN_A_CALL, type Pair, safe, type Versions } from "./finding.js";
import { compareStorage } from "./storage.js";
import { type Member, siteOf } from "./version.js";

interface Compared {
  readonly types: Pair<NominalScope>;
  readonly judgements: readonly Judgement[];
}

interface Passer {
  readonly members: Pair<Member>;
  readonly isOnlyChange: boolean;
}

type Finder = (type: Type) => Compared | undefined;

/** `unchanged` are the functions whose own declarations are as they were. */
export function compareLayouts(versions: Versions, unchanged: readonly Pair<Member>[]): Finding[] {
  const compared = withStoredChanges(pairedTypes(versions).map((types) => compareOwnLayout(types, versions)));
  const broken = compared.filter(isBroken);
  const brokenPart = finderOf(new Map(broken.map((each) => [each.types.old, each])));
  const passers = functionsPassing(brokenPart, broken.length > 0 ? unchanged : []);
  return compared
    .filter(({ types, judgements }) => types.old.isPublic && types.new.isPublic && judgements.length > 0)
    .map(({ types, judgements }): Finding => {
      const verdict = worstOf(judgements);
      const about = {
        verdict,
        name: types.old.name,
        reason: reasonFor(types, verdict, judgements),
        old: siteOf(types.old),
        new: siteOf(types.new),
      };
      if (verdict !== "breaking" || types.old.kind === "class") return { ...about, evidence: NOT_IN_A_CALL };
      const affected = passers.get(types.old) ?? [];
      const passedBy = affected.flatMap(({ members, isOnlyChange }) => (isOnlyChange ? [members] : []));
      const isStoredIn = (type: Type): boolean => brokenPart(type)?.types === types;
      const affects = affected.flatMap(({ members: { old } }) => (old.entry.synthesized ? [] : [old.entry.name]));
      return {
        ...about,
        affects,
        evidence: { kind: "layout", modules: versions.modules, types, passedBy, isStoredIn },
      };
    });
}

export function passedTypes({ self, parameters, result, thrown }: SwiftFunction): Type[] {
  return [...[self, ...parameters, thrown].flatMap((each) => (each ? [each.type] : [])), result];
}

function pairedTypes(versions: Versions): Pair<NominalScope>[] {
  return [...versions.old.types].flatMap(([key, old]) => {
    const now = versions.new.types.get(key);
    return old.role === "nominal" && now?.role === "nominal" && old.kind === now.kind ? [{ old, new: now }] : [];
  });
}

/** Whether clients have the type's layout compiled into them. */
function isFixed({ kind, resilient, namespace, syntax }: NominalScope): boolean {
  return kind === "class" ? !namespace.libraryEvolution || hasAttribute(syntax, "_fixed_layout") : !resilient;
}

function compareOwnLayout(types: Pair<NominalScope>, versions: Versions): Compared {
  const { old, new: now } = types;
  const { judgements, unresolved } = compareStorage(types, isFixed(old), versions);
  if (unresolved !== undefined && (old.isPublic || !old.namespace.libraryEvolution) && judgements.length === 0) {
    versions.unresolved.push({ name: old.name, ...siteOf(old), reason: unresolved });
  }
  const own = [...judgements];
  if (isFixed(old) && !isFixed(now))
    own.unshift(
      breaking("It is no longer @frozen: old clients pass it by its layout, and the module now takes its address."),
    );
  if (!isFixed(old) && isFixed(now))
    own.unshift(
      breaking("It became @frozen: old clients pass its address, and the module now passes it by its layout."),
    );
  if (old.alignment !== now.alignment) own.push((isFixed(old) ? breaking : safe)("Its @_alignment changed."));
  if (old.isObjectiveC !== now.isObjectiveC)
    own.push(breaking(`It is ${now.isObjectiveC ? "now" : "no longer"} @objc.`));
  if (isPlainEnum(old) && !isPlainEnum(now)) {
    own.push(safe("With a payload it is Equatable and Hashable only if it says so: compare interfaces to check that."));
  }
  return { types, judgements: own };
}

function isPlainEnum({ kind, syntax }: NominalScope): boolean {
  return kind === "enum" && syntax.members.every((member) => member.kind !== "case" || member.payload === undefined);
}

/** A type of fixed layout breaks with whatever it stores, even a private type. */
function withStoredChanges(compared: readonly Compared[]): Compared[] {
  const causes = new Map<Nominal, Compared>(compared.filter(isInDoubt).map((each) => [each.types.old, each]));
  if (causes.size === 0) return [...compared];
  const changedPart = finderOf(causes);
  return compared.map((each) => {
    const { old } = each.types;
    if (causes.has(old) || !isFixed(old)) return each;
    const stored = unlessRefused(() => {
      const type = old.declaredType();
      return old.kind === "class" ? type.fields().map((field) => field.type) : storedParts(type);
    });
    const cause = stored?.map(changedPart).find((part) => part !== undefined);
    if (cause === undefined) return each;
    const { name, isPublic } = cause.types.old;
    const detail = isPublic ? [] : cause.judgements.map(({ reason }) => reason);
    const reason = [`It stores ${name}, whose layout changed.`, ...detail].join(" ");
    return { ...each, judgements: [...each.judgements, { verdict: worstOf(cause.judgements), reason }] };
  });
}

function functionsPassing(brokenPart: Finder, functions: readonly Pair<Member>[]): Map<Nominal, Passer[]> {
  const passers = new Map<Nominal, Passer[]>();
  for (const members of functions) {
    const types = unlessRefused(() => passedTypes(members.old.entry.resolve())) ?? [];
    const parts = new Set(types.flatMap((type) => brokenPart(type) ?? []));
    for (const part of parts)
      remembered(passers, part.types.old, () => []).push({ members, isOnlyChange: parts.size === 1 });
  }
  return passers;
}

/** Finds the outermost of the changed types in a value. A reference or a non-frozen type hides what it stores. */
function finderOf(changed: ReadonlyMap<Nominal, Compared>): Finder {
  const find = overStoredTypes((type): Compared | undefined => {
    if (type.kind === "nominal") {
      const { declaration } = type;
      if (declaration.kind === "class") return undefined;
      if (changed.has(declaration) || declaration.resilient) return changed.get(declaration);
    }
    return storedParts(type)
      .map(find)
      .find((part) => part !== undefined);
  });
  return (type) => unlessRefused(() => find(type));
}

function isBroken({ judgements }: Compared): boolean {
  return worstOf(judgements) === "breaking";
}

/** What breaks in a type that stays non-frozen does not show in the layout of those that store it. */
function isInDoubt({ types, judgements }: Compared): boolean {
  return worstOf(judgements) !== "safe" && (isFixed(types.old) || isFixed(types.new));
}

function reasonFor({ old, new: now }: Pair<NominalScope>, verdict: Verdict, judgements: readonly Judgement[]): string {
  const reasons = judgements.map(({ reason }) => reason).join(" ");
  if (isFixed(old) !== isFixed(now)) return reasons;
  if (!isFixed(old)) return verdict === "safe" ? `${reasons} Clients learn its layout at run time.` : reasons;
  if (verdict === "safe") return reasons;
  const why = old.namespace.libraryEvolution ? `The ${old.kind} is @frozen` : "There is no library evolution";
  return `${reasons} ${why}, so clients have its layout compiled in.`;
}
