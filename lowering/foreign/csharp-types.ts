import { WORD } from "../layout/layout.js";
import { Identifiers } from "./identifiers.js";
import type { Member, NumberType, RecordType, StoredType } from "./stored-type.js";

const KEYWORDS = new Set(
  `abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else
  enum event explicit extern false file finally fixed float for foreach goto if implicit in int interface internal is lock
  long namespace new null object operator out override params private protected public readonly record ref required
  return sbyte scoped sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong
  unchecked unsafe ushort using virtual void volatile while`.split(/\s+/),
);

/** The names that the printed file itself relies on. */
const FRAMEWORK_NAMES = new Set(
  `CallConvSwift DllImport FieldOffset Half Int128 LayoutKind Library Native StructLayout SwiftError SwiftIndirectResult
  SwiftSelf System UInt128 UnmanagedCallConv`.split(/\s+/),
);

const NUMBERS: Readonly<Record<NumberType["kind"], Readonly<Record<number, string>>>> = {
  signed: { 1: "sbyte", 2: "short", 4: "int", 8: "long", 16: "Int128" },
  unsigned: { 1: "byte", 2: "ushort", 4: "uint", 8: "ulong", 16: "UInt128" },
  // A C# bool would be marshalled as four bytes.
  bool: { 1: "byte" },
  float: { 2: "Half", 4: "float", 8: "double" },
};

/** The structs of one C# file. Explicit offsets and sizes give them Swift's layout, tail padding left out. */
export class CSharpTypes {
  readonly names = new Identifiers((name) => KEYWORDS.has(name) || FRAMEWORK_NAMES.has(name));
  readonly definitions: string[] = [];
  private readonly namesByType = new Map<RecordType, string>();
  private readonly namesByText = new Map<string, string>();

  /** What C# has no type for is `void`, which serves behind a pointer. */
  spell(type: StoredType): string {
    switch (type.kind) {
      case "pointer":
        return `${type.pointee ? this.spell(type.pointee) : "void"}*`;
      case "record":
        return this.namesByType.get(type) ?? this.define(type);
      case "array":
      case "vector":
        return "void";
      default:
        return NUMBERS[type.kind][type.size] ?? "void";
    }
  }

  private define(record: RecordType): string {
    const members = record.members.flatMap(elementsOf).map((member) => ({ ...member, text: this.spell(member.type) }));
    const key = JSON.stringify([
      record.name,
      record.size,
      members.map(({ name, offset, text }) => [name, offset, text]),
    ]);
    const name = this.namesByText.get(key) ?? this.names.claim(record.name.replaceAll("?", " optional"));
    this.namesByType.set(record, name);
    if (this.namesByText.has(key)) return name;
    this.namesByText.set(key, name);

    const scope = new Identifiers((field) => field === name || KEYWORDS.has(field));
    const fields = members.map(({ name, offset, type, text }) => {
      const field = scope.claim(name);
      const declaration = text === "void" ? `fixed byte ${field}[${type.size}]` : `${text} ${field}`;
      return `    [FieldOffset(${offset})] public ${declaration};`;
    });
    const aligned = record.alignment > WORD ? `, which Swift expects to be aligned to ${record.alignment} bytes` : "";
    const layout = `[StructLayout(LayoutKind.Explicit, Size = ${record.size})]`;
    this.definitions.push(
      [`// ${record.name}${aligned}`, layout, `public unsafe struct ${name}`, "{", ...fields, "}"].join("\n"),
    );
    return name;
  }
}

/** A field for each element of an array, since a fixed buffer can hold only numbers. */
function elementsOf(member: Member): Member[] {
  const { name, offset, type } = member;
  if (type.kind !== "array") return [member];
  return Array.from({ length: type.size / type.element.size }, (_, index) => ({
    name: `${name}.${index}`,
    offset: offset + index * type.element.size,
    type: type.element,
  }));
}
