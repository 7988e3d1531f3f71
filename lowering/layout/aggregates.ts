import { atByte, lowBits } from "./bits.js";
import { NO_INHABITANTS, ofField } from "./extra-inhabitants.js";
import { alignUp, type FieldLayout, type Layout, type Storage } from "./layout.js";
import { once } from "./once.js";

export interface Member {
  readonly name: string;
  readonly layout: Layout;
}

/** A struct or tuple. A field takes its size, not its stride, so the next one may lie in its tail padding. */
export function aggregateStorage(members: readonly Member[], leastAlignment = 1): Storage {
  let size = 0;
  let alignment = leastAlignment;
  const fields = members.map(({ name, layout }): FieldLayout => {
    if (layout.size === 0) return { name, offset: size, layout };
    const offset = alignUp(size, layout.alignment);
    size = offset + layout.size;
    alignment = Math.max(alignment, layout.alignment);
    return { name, offset, layout };
  });
  return storageOfFields(fields, size, alignment);
}

export function storageOfFields(fields: readonly FieldLayout[], size: number, alignment: number): Storage {
  let roomiest: FieldLayout | undefined;
  for (const field of fields) {
    if (field.layout.extraInhabitants.count > (roomiest?.layout.extraInhabitants.count ?? 0)) roomiest = field;
  }
  return {
    size,
    alignment,
    shape: { kind: "aggregate", fields },
    trivial: fields.every(({ layout }) => layout.trivial),
    addressOnly: fields.find(({ layout }) => layout.addressOnly !== undefined)?.layout.addressOnly,
    extraInhabitants: roomiest ? ofField(roomiest.layout.extraInhabitants, roomiest.offset) : NO_INHABITANTS,
    spareBits: once(() => fields.reduce((spare, field) => spare & ~usedBits(field), lowBits(8 * size))),
  };
}

function usedBits({ layout, offset }: FieldLayout): bigint {
  return atByte(lowBits(8 * layout.size) ^ layout.spareBits(), offset);
}
