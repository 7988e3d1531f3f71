// Getting C to put each member of a record where Swift does. Named padding would not do: clang would pass it as data.

import { alignUp } from "../layout/layout.js";
import { type ByteRange, opaque } from "../placement/ranges.js";
import { arrayOf, type Member, type RecordType, type StoredType, unsignedInteger } from "./stored-type.js";

export interface CMember extends Member {
  /** More than its type's, where that is what moves it to its offset. */
  readonly alignment: number | undefined;
  /** Filler, for an offset that no alignment reaches. */
  readonly isGap: boolean;
}

/** Runs of members that follow one another. Several runs overlap, and make a union. */
export function runsOf(record: RecordType): CMember[][] {
  const runs: Member[][] = [];
  const hasRoom = (run: readonly Member[], next: Member): boolean =>
    run.every(({ offset, type }) => offset + type.size <= next.offset);
  for (const member of record.members.toSorted((first, second) => first.offset - second.offset)) {
    const run = record.foreignKind === undefined ? runs[0] : runs.find((candidate) => hasRoom(candidate, member));
    if (run) run.push(member);
    else runs.push([member]);
  }
  return runs.map((run) => spaced(flattened(run, sizeInC(record)), record));
}

export function isPacked({ foreignKind }: RecordType): boolean {
  return foreignKind === "packed" || foreignKind === "explicit";
}

/** C's `sizeof` is Swift's stride. */
export function sizeInC({ size, alignment }: StoredType): number {
  return alignUp(size, alignment);
}

/** Where C has filler and the original has nothing. */
export function gapsIn(type: StoredType, start = 0): ByteRange[] {
  if (type.kind === "array") {
    const { element } = type;
    return Array.from({ length: type.size / element.size }).flatMap((_, index) =>
      gapsIn(element, start + index * element.size),
    );
  }
  if (type.kind !== "record") return [];
  return runsOf(type)
    .flat()
    .flatMap(({ offset, type, isGap }) =>
      isGap ? [opaque(start + offset, start + offset + type.size)] : gapsIn(type, start + offset),
    );
}

/** C puts nothing in a struct's tail padding, so a struct whose neighbour lies there gives way to its members. */
function flattened(run: readonly Member[], end: number): Member[] {
  return run.flatMap((member, index) => {
    const { name, offset, type } = member;
    const next = run[index + 1]?.offset ?? end;
    if (type.kind !== "record" || offset + sizeInC(type) <= next) return [member];
    const inner = type.members.map((it) => ({ ...it, name: `${name}.${it.name}`, offset: offset + it.offset }));
    return flattened(inner, next);
  });
}

function spaced(run: readonly Member[], record: RecordType): CMember[] {
  let end = 0;
  return run.flatMap((member): CMember[] => {
    const start = end;
    end = member.offset + sizeInC(member.type);
    const natural = isPacked(record) ? 1 : member.type.alignment;
    for (let alignment = natural; alignment <= record.alignment; alignment *= 2) {
      if (alignUp(start, alignment) !== member.offset) continue;
      return [{ ...member, alignment: alignment === natural ? undefined : alignment, isGap: false }];
    }
    const gap = arrayOf(unsignedInteger(1), member.offset - start);
    return [
      { name: "gap", offset: start, type: gap, alignment: undefined, isGap: true },
      { ...member, alignment: undefined, isGap: false },
    ];
  });
}
