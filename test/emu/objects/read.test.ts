import fc from "fast-check";
import { expect, it } from "vitest";
import { DATA, IMAGE } from "../../../emu/memory-map.js";
import { link } from "../../../emu/objects/link.js";
import { ObjectError } from "../../../emu/objects/object-error.js";
import { isObjectFile, readObject } from "../../../emu/objects/read.js";
import { elfObject, fixture, PROBES } from "./sample-objects.js";

const seed = process.env.SWIFTCALL_SEED ? Number(process.env.SWIFTCALL_SEED) : undefined;

function patched(probe, offset, ...bytes) {
  const object = fixture(`probe.${probe}`);
  object.set(bytes, offset);
  return object;
}

const startingWith = (magic) => Buffer.from(magic.padEnd(100, "\0"), "latin1");

it.each(PROBES)("knows the format and architecture of %s", (name) => {
  const [architecture, format] = name.split("-");
  expect(isObjectFile(fixture(`probe.${name}`))).toBe(true);
  expect(readObject(fixture(`probe.${name}`), name)).toMatchObject({ architecture, format });
});

it.each([
  ["an executable", patched("x86_64-elf", 16, 2)],
  ["a shared library", patched("x86_64-elf", 16, 3)],
  ["32-bit", patched("x86_64-elf", 4, 1)],
  ["big-endian", patched("arm64-elf", 5, 2)],
  ["RISC-V", patched("arm64-elf", 18, 243)],
  ["an executable", patched("arm64-macho", 12, 2)],
  ["a shared library", patched("arm64-macho", 12, 6)],
  ["32-bit", patched("x86_64-macho", 0, 0xce)],
  ["arm64e", patched("arm64-macho", 8, 2)],
  ["CPU type 0x1000012", patched("arm64-macho", 4, 18)],
  ["an archive", startingWith("!<arch>\n")],
  ["a universal binary", startingWith("\xca\xfe\xba\xbe")],
  ["COFF", startingWith("\x64\x86")],
  ["PE", startingWith("MZ\x90")],
  ["LLVM bitcode", startingWith("BC\xc0\xde")],
  ["WebAssembly", startingWith("\0asm\x01")],
])("says that a file is %s", (description, bytes) => {
  expect(isObjectFile(bytes)).toBe(true);
  expect(() => readObject(bytes, "f.o")).toThrow(new RegExp(`^f\\.o: .*${description}`));
});

it.each([
  ["", "the file is empty"],
  [".text\nf: ret\n", "not an ELF or Mach-O object file"],
  ["MZ_function: ret\n", "not an ELF or Mach-O object file"],
])("does not take %j for an object", (text, message) => {
  expect(isObjectFile(Buffer.from(text))).toBe(false);
  expect(() => readObject(Buffer.from(text), "f.s")).toThrow(`f.s: ${message}`);
});

it.each(PROBES)("says that %s is truncated, wherever it is cut", (name) => {
  const bytes = fixture(`probe.${name}`);
  for (let length = 4; length < bytes.length; length += 13) {
    expect(() => readObject(bytes.subarray(0, length), name)).toThrow("truncated");
  }
});

it("refuses names that overlap so as to take quadratic time", () => {
  const symbols = Array.from({ length: 200 }, () => ({ name: "x".repeat(200), section: "undefined" }));
  const text = elfObject({ sections: [{}], symbols }).toString("latin1");
  const merged = Buffer.from(text.replaceAll("x\0x", "xxx"), "latin1");
  expect(() => readObject(merged, "f.o")).toThrow("its tables overlap");
});

it.each(PROBES)("links a damaged %s or refuses it, and throws nothing else", (name) => {
  const original = fixture(`probe.${name}`);
  const byte = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(255));
  const edit = fc.tuple(fc.noBias(fc.nat(original.length - 1)), byte, fc.integer({ min: 1, max: 8 }));
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
    const bytes = original.slice();
    for (const [offset, value, length] of edits) bytes.fill(value, offset, offset + length);
    try {
      const object = readObject(bytes, name);
      const image = link([object], { architecture: object.architecture, resolve: () => DATA.address });
      return image.bytes.length <= IMAGE.size;
    } catch (error) {
      if (!(error instanceof ObjectError)) throw error;
      return error.message.startsWith(`${name}: `);
    }
  });
  fc.assert(property, { seed, numRuns: 1000 });
});
