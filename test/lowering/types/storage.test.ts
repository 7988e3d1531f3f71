import { describe, expect, test } from "vitest";
import { parseType } from "../../../lowering/swift/parse.js";
import { describeType } from "../../../lowering/types/describe.js";
import { fieldsOf, moduleOf, typeIn } from "./resolving.js";

describe("a struct stores", () => {
  const context = `class K {}; struct Maybe { init?() {} }
    @propertyWrapper struct Boxed<V> { var wrappedValue: V }
    @propertyWrapper struct Listed<V> { var wrappedValue: [V] }`;
  test.each([
    ["private var a: Int8; let b = 1.5; static var c = 0; var d: Int { 0 }", ["a: Int8", "b: Double"]],
    ["var a: Int { didSet {} }", ["a: Int"]],
    ["@_hasStorage var a: Int { get set }; var b: Int { get set }", ["a: Int"]],
    ["lazy var a: Int? = nil", ["a: Int??"]],
    ["var a = K(); @MainActor var b: Int", ["a: K", "b: Int"]],
    [
      "weak var a: K?; unowned let b: K; unowned(unsafe) var c: K",
      ["a: weak K?", "b: unowned K", "c: unowned(unsafe) K"],
    ],
    [
      "@Boxed var a: Int; @Boxed @Listed var b: [Bool]; @Boxed<Int8> var c",
      ["_a: Boxed<Int>", "_b: Boxed<Listed<Bool>>", "_c: Boxed<Int8>"],
    ],
    ["func f(: \n var a: Int", ["a: Int"]],
  ])("%s", (members, expected) => {
    expect(fieldsOf(`${context}\nstruct S { ${members} }`, "S")).toEqual(expected);
  });

  test.each([
    ["struct S { var a = compute() }", "inferred from an expression"],
    ["struct S { var a = Maybe() }", "inferred from an expression"],
    ["struct S { @State var a: Int }", "'@State' may be a property wrapper"],
    ["@Model struct S {}", "'@Model' may be a macro"],
    ["struct S { #fields() }", "may be stored"],
    ["struct S { var a: \n }", "may be stored"],
    ["@_rawLayout(size: 4, alignment: 4) struct S {}", "@_rawLayout"],
  ])("nothing that we can know in `%s`", (source, reason) => {
    expect(() => fieldsOf(`${context}\n${source}`, "S")).toThrow(reason);
  });
});

test("an enum's payloads are substituted, and several values are a tuple", () => {
  const cases = typeIn("indirect enum E<T> { case a, b(x: T), c(T, y: Int) }", "E<Bool>").cases();
  expect(cases.map(({ payload, indirect }) => [payload && describeType(payload), indirect])).toEqual([
    [undefined, false],
    ["Bool", true],
    ["(Bool, y: Int)", true],
  ]);
});

test("only a type that clients can see and that is not frozen is resilient", () => {
  const source = `public struct A { public struct B {}; struct C {} }; @usableFromInline enum D {}; struct E { public struct F {} }
    @frozen public struct G {}; @_fixed_layout public struct H {}; @objc public enum I: Int { case a }; public class J {}
    public extension G { struct K {} }`;
  const resilient = (libraryEvolution) =>
    moduleOf(source, { libraryEvolution })
      .nominals()
      .filter((each) => each.resilient)
      .map(({ name }) => name);
  expect([resilient(true), resilient(false)]).toEqual([["A", "A.B", "D", "G.K"], []]);
});

describe("a metatype", () => {
  const module = moduleOf("class K {}; struct G<T> { var t: T; var m: T.Type; var o: T? }; typealias Same<T> = T");
  const payload = (type) => type.cases()[1].payload;

  test("is thin unless it could be one of several types", () => {
    const texts = ["Int.Type", "(Int, K).Type", "(any Error).Type", "Same<Int.Type>", "K.Type", "K.Type.Type"];
    expect(texts.map((text) => typeIn(module, text).thick)).toEqual([false, false, false, false, true, true]);
    expect(payload(typeIn(module, "Int.Type?")).thick).toBe(false);
  });

  test("is thick where generic code stores it", () => {
    const [whole, , optional] = typeIn(module, "G<Int.Type>").fields();
    const inOptional = payload(typeIn(module, "G<Int.Type?>").fields()[0].type);
    const ofParameter = typeIn(module, "G<Int>").fields()[1].type;
    const argument = module.resolveArgument(parseType("(Int.Type, Int)")).elements[0];
    for (const type of [whole.type, payload(optional.type), inOptional, ofParameter, argument])
      expect(type.thick).toBe(true);
  });
});
