import { describe, expect, test } from "vitest";
import { CHeader, cDeclaration } from "../../../lowering/foreign/c.js";
import { code, inputOf, inputsOf } from "./inputs.js";

const c = (source: string, target?: string) => code(cDeclaration(inputOf(source, target), "f"));
const CONTEXT = "__attribute__((swift_context))";
const FIVE_WORDS = "var a, b, c, d, e: Int";

describe("records", () => {
  test("a struct gives way to its members when the next field lies in its tail padding", () => {
    expect(
      c(`struct A { var x: Int8; var y: Int; var z: Int8 }; struct B { var k: Int8; var a: A; var l: Int8 }
         func f(_ b: B)`),
    ).toContain("typedef struct { int8_t k; _Alignas(8) int8_t a_x; int64_t a_y; int8_t a_z; int8_t l; } B;");
  });

  test("padding is not a member", () => {
    expect(c("struct S { var a: Int8; var b: Float }; func f(_ s: S)")).toContain("{ int8_t a; float b; } S;");
  });

  test("an enum is integers, whatever its payloads", () => {
    const text = c("enum E { case a, b }; func f(_ e: E, _ d: Double?, _ p: UnsafeRawPointer?)");
    expect(text).toContain("typedef struct { uint64_t bits; uint8_t tail; } Double_optional;");
    expect(text).toContain("f(uint8_t e, Double_optional d, void *p)");
  });

  test("a struct that ends inside its last register is wrapped in one that does not", () => {
    const text = c("struct RGB { var r, g, b: UInt8 }; func f(_ a: RGB, _ b: inout RGB)");
    expect(text).toContain("typedef struct __attribute__((aligned(4))) { RGB value; } RGB_in_registers;");
    expect(text).toContain("f(RGB_in_registers a, RGB *b)");
  });

  test("a wide vector has Swift's alignment", () => {
    expect(c("func f(_ v: SIMD8<Int32>)")).toContain("int32_t int32x8 __attribute__((vector_size(32), aligned(16)))");
  });

  test.each([
    ["@_foreign(union) struct R { var a: Float; var b: (Int8, Int8) }", "union { float a; int8_t b[2]; }"],
    [
      "@_foreign(packed) struct R { var a: Int8; var b: Float }",
      "struct __attribute__((packed)) { int8_t a; float b; }",
    ],
    [
      "@_foreign(explicit) struct R { @_offset(0) var a: Int32; @_offset(2) var b: Int16 }",
      "{ int32_t a; struct __attribute__((packed)) { uint8_t gap[2]; int16_t b; }; }",
    ],
  ])("%s", (record, expected) => {
    expect(c(`${record}; func f(_ r: R)`)).toContain(expected);
  });

  test("a gap that would take a register is refused", () => {
    const source = "@_foreign(explicit) struct R { @_offset(8) var a: Double }; func f(_ r: R)";
    expect(() => c(source)).toThrow("C cannot leave the gaps of an explicit record");
  });

  test("a type that doubles forty times is a plain pointer", () => {
    const levels = Array.from({ length: 40 }, (_, n) => `struct S${n + 1} { var a, b: S${n} }`);
    expect(c(`struct S0 { var a: Int }; ${levels.join("\n")}; func f(_ s: S40)`)).toContain("f(const void *s)");
  });
});

describe("results", () => {
  test("a large result is returned, unless C would write its tail padding", () => {
    expect(c(`struct S { ${FIVE_WORDS} }; func f() -> S`)).toContain("S f(void)");
    expect(c(`struct S { ${FIVE_WORDS}; var f: Int8 }; func f() -> S`)).toContain(
      "void f(S *result __attribute__((swift_indirect_result)))",
    );
  });

  test("an indirect result is marked only where Swift gives it the special register", () => {
    expect(c("func f<T>() -> T")).toContain("void f(void *result __attribute__((swift_indirect_result)), void *meta");
    expect(c("func f<T>() -> (T, T)")).toContain("void f(void *result_0, void *result_1, void *metadata_for_T)");
  });
});

describe("special parameters", () => {
  test("an error has a context before it, and its slot before that", () => {
    expect(c("struct E: Error { var a: Int }; func f() throws(E)")).toContain(
      `f(E *error, void *unused ${CONTEXT}, void **thrown __attribute__((swift_error_result)))`,
    );
  });

  test("a large self is a pointer in the context register", () => {
    expect(c(`struct S { ${FIVE_WORDS}; func f(_ x: Int) }`)).toContain(`f(int64_t x, const S *self ${CONTEXT})`);
  });

  test("an async function hands its result and error to a continuation", () => {
    const context = "void *async_context __attribute__((swift_async_context))";
    const text = c(`struct S { ${FIVE_WORDS} }; func f(_ s: S) async throws -> Float`);
    expect(text).toContain(`__attribute__((swiftasynccall)) void f(${context}, const S *s);`);
    expect(text).toContain(`void f_continuation(${context}, float result, void *thrown ${CONTEXT});`);
  });

  test("a 128-bit integer that newer clangs move has a warning", () => {
    const text = (count: number) =>
      cDeclaration(inputOf(`func f(${"_: Int, ".repeat(count)}x: Int128)`, "x86_64-linux"), "f");
    expect([4, 5, 6, 7].map((count) => text(count).includes("clang 18"))).toEqual([false, true, false, true]);
    const afterFloats = `func f(${"_: Int, ".repeat(5)}${"_: Double, ".repeat(9)}x: Int128)`;
    expect(cDeclaration(inputOf(afterFloats, "x86_64-linux"), "f")).toContain("r9 stack+8: Int128; clang 18");
  });

  test("so has a Float16 that lies within an integer register's bytes", () => {
    const text = (last: string) =>
      cDeclaration(inputOf(`struct S { var a: Float16; var b: Int16; var c: ${last} }; func f(_ s: S)`), "f");
    expect(["Int32", "Int64"].map((last) => text(last).includes("miscompiles"))).toEqual([true, false]);
  });
});

describe("names", () => {
  test("no name is a keyword or hides a type", () => {
    expect(c("struct S { var int: Int }; func f(_ S: S, _ union: S, _ int8_t: Int8)")).toContain(
      "{ int64_t int_; } S; __attribute__((swiftcall)) void f(S S_, S union_, int8_t int8_t_)",
    );
  });

  test("a known symbol is the assembly name", () => {
    expect(c('@_silgen_name("g") func f()')).toContain('f(void) __asm__("_g");');
    expect(c('@_silgen_name("g") func f()', "arm64-linux")).toContain('f(void) __asm__("g");');
  });

  test("a header defines a shared type once, and tells clashing names apart", () => {
    const header = new CHeader();
    for (const field of ["Int", "Int", "Float"]) {
      for (const input of inputsOf(`struct S { var a: ${field} }; func + (a: S, b: S)`).slice(-1))
        header.add(input, input.function.name);
    }
    const text = code(header.print());
    expect(text.match(/\} \w+;/g)).toEqual(["} S;", "} S_2;"]);
    expect(text.match(/\w+\(S\w* a/g)).toEqual(["plus(S a", "plus_2(S a", "plus_3(S_2 a"]);
  });
});
