import { describe, expect, test } from "vitest";
import { encode, maskedBytes } from "../../../lowering/layout/encode.js";
import { layoutsFor } from "../../../lowering/layout/layouts.js";
import { storedCase } from "../../../lowering/layout/tag-bytes.js";
import { passingOf } from "../../../lowering/placement/passing.js";
import { parseSource, parseType } from "../../../lowering/swift/parse.js";
import { targetNamed } from "../../../lowering/targets/index.js";
import { resolveModule } from "../../../lowering/types/module.js";

function layoutIn(swift, type, name = "x86_64-linux") {
  const target = targetNamed(name);
  const module = resolveModule(
    { name: "M", files: [parseSource(swift, "M.swift", target)], libraryEvolution: false },
    { conditions: target },
  );
  return layoutsFor(target)(module.resolveType(parseType(type)));
}

/** In memory order, with `..` for a byte that has no specified bit. */
function bytesOf(layout, value) {
  const to = maskedBytes(layout.size);
  encode(layout, value, to, 0, { of: () => 0x1122334450, box: () => 0x1122334450 });
  expect(storedCase(layout.shape, to.bytes, 0)?.name).toBe(value.case);
  return [...to.bytes].map((byte, index) => (to.mask[index] ? byte.toString(16).padStart(2, "0") : "..")).join("");
}

const NONE = { case: "none" };
const some = (payload) => ({ case: "some", payload });
const ENUMS = `class C {}
  enum Three { case a, b, c }
  enum Flags { case a(Bool), b(Bool), c }
  enum Objects { case a(C), b(C), c }
  enum Numbers { case a(Int32), b(Int8), c, d }
  enum Either<A> { case a(A), b(A) }`;

describe("an enum's bits", () => {
  test.each([
    ["Bool?", NONE, "02"],
    ["Bool??", NONE, "03"],
    ["Three?", NONE, "03"],
    ["Int32?", some(5n), "0500000000"],
    ["Int32?", NONE, "0000000001"],
    ["Int32??", NONE, "000000000001"],
    ["(Int8, Bool)?", NONE, "..02"],
    ["Flags", { case: "b", payload: 1n }, "41"],
    ["Flags", { case: "c" }, "80"],
    ["Flags?", NONE, "fe"],
    ["Objects", { case: "b", payload: { object: 0 } }, "5044332211000040"],
    ["Objects?", NONE, "07............ff"],
    ["Numbers", { case: "b", payload: 7n }, "07......01"],
    ["Numbers", { case: "d" }, "0100000002"],
    ["Numbers?", NONE, "........ff"],
    ["Either<Bool>", { case: "b", payload: 1n }, "0101"],
  ])("of %s, row %#", (type, value, bytes) => {
    expect(bytesOf(layoutIn(ENUMS, type), value)).toBe(bytes);
  });

  test("skip the tagged-pointer bit on Apple x86-64 alone", () => {
    const onEach = ["x86_64-linux", "arm64-apple", "x86_64-apple"].map((target) =>
      bytesOf(layoutIn(ENUMS, "C??", target), NONE),
    );
    expect(onEach).toEqual(["0100000000000000", "0100000000000000", "0200000000000000"]);
  });
});

describe("a type with no end", () => {
  test("is refused when it contains itself", () => {
    expect(() => layoutIn("struct A { var b: B? }\nstruct B { var a: (Int, A) }", "A")).toThrow("A contains itself");
  });

  test("is refused when it nests too deeply", () => {
    const chain = Array.from({ length: 5000 }, (_, index) => `struct S${index + 1} { var a: S${index} }`);
    expect(() => layoutIn(["struct S0 {}", ...chain].join("\n"), "S5000")).toThrow("more than 400 deep");
  });

  test("is laid out and passed without being flattened when it doubles forty times", () => {
    const doubling = Array.from({ length: 60 }, (_, index) => `struct S${index + 1} { var a, b: S${index} }`);
    const swift = ["struct S0 { var a: Int8 }", ...doubling].join("\n");
    const layout = layoutIn(swift, "S40?");
    expect([layout.size, passingOf(layout, targetNamed("x86_64-linux")).kind]).toEqual([2 ** 40 + 1, "indirect"]);
    expect(() => layoutIn(swift, "S60")).toThrow("larger than the limit");
  });
});

test.each([
  ["amd64-linux", "x86_64-linux"],
  ["x86_64-unknown-linux-gnu", "x86_64-linux"],
  ["aarch64-linux-gnu", "arm64-linux"],
  ["arm64e-apple-ios17.0-simulator", "arm64-apple"],
  ["x86_64-apple-macosx15.0", "x86_64-apple"],
])("the triple %s is %s", (triple, name) => {
  expect(targetNamed(triple).name).toBe(name);
});

test.each(["x86_64-pc-windows-msvc", "aarch64-linux-android", "arm64_32-apple-watchos", "riscv64-linux"])(
  "the triple %s is refused",
  (triple) => {
    expect(() => targetNamed(triple)).toThrow(`unknown target '${triple}'`);
  },
);
