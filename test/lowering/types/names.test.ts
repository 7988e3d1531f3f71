import { describe, expect, test } from "vitest";
import { described, fieldsOf, functionIn, moduleOf, typeIn } from "./resolving.js";

describe("a name", () => {
  test.each([
    ["extension A.B { struct C {} }; extension A { struct B {} }; struct A {}", "A.B.C", "A.B.C"],
    ["struct G<T> { struct In<U> {} }", "G<Int>.In<Bool>", "G<Int>.In<Bool>"],
    ["typealias Two<T> = (T, T)", "Two<Int?>", "(Int?, Int?)"],
    ["typealias List = Array", "List<Int>", "[Int]"],
    ["struct Int {}", "(M.Int, Swift.Int8, Swift::Int16)", "(Int, Int8, Int16)"],
    ["struct M {}; struct S {}", "M.S", "S"],
    ["class A<T> { typealias X = [T] }; class B: A<Int> {}", "B.X", "[Int]"],
    ["protocol P { typealias X = [Self] }; struct S: P {}", "S.X", "[S]"],
    ["extension Array { typealias Pair = (Element, Element) }", "[Int].Pair", "(Int, Int)"],
    ["struct G<Element> { struct I { typealias Element = Element } }", "G<Int>.I.Element", "Int"],
    ["protocol B {}; protocol A: B {}; protocol C {}", "C & B & A", "any A & C"],
    ["protocol P {}; class K {}", "P & K & AnyObject", "any K & P"],
    ["protocol P: AnyObject {}", "(any P)?", "(any P)?"],
    ["protocol P {}", "(P.Type, P.Protocol, AnyClass)", "(any P.Type, (any P).Type, AnyObject.Type)"],
    ["protocol P {}; typealias A = any P", "A.Type", "(any P).Type"],
    ["", "any Collection<Int>", "any Collection<Int>"],
    [
      "",
      "(@escaping () -> Void, inout Int) async throws -> [Int: Any]",
      "(@escaping () -> (), inout Int) async throws -> [Int: Any]",
    ],
    ["", "(@convention(c) (Int) -> Int)?", "(@convention(c) (Int) -> Int)?"],
  ])("in `%s`, %s is %s", (source, text, expected) => {
    const module = moduleOf(source);
    expect(described(module, text)).toBe(expected);
    if (!source.includes("struct Int")) expect(typeIn(module, expected)).toBe(typeIn(module, text));
  });

  test("finds the innermost declaration", () => {
    const source = "struct T {}; struct A<T> { struct Int {}; var a: T; var b: Int; var c: A?; var d: [Self] }";
    expect(fieldsOf(source, "A<Bool>")).toEqual(["a: Bool", "b: A<Bool>.Int", "c: A<Bool>?", "d: [A<Bool>]"]);
  });

  test("keeps private types to their files", () => {
    const module = moduleOf([
      "private typealias X = Int8; struct A { private var x: X }",
      "private typealias X = Int16; struct B { private var x: X }",
    ]);
    expect([fieldsOf(module, "A"), fieldsOf(module, "B"), module.problems()]).toEqual([["x: Int8"], ["x: Int16"], []]);
  });

  test("is found in an import, and only if it is public there", () => {
    const library = moduleOf("public struct Data { var x: Hidden }; struct Hidden {}", { name: "Lib" });
    const module = moduleOf("import Lib", { imports: [library] });
    expect(typeIn(module, "Lib.Data")).toBe(typeIn(module, "Data"));
    expect(fieldsOf(module, "Data")).toEqual(["x: Hidden"]);
    expect(() => typeIn(module, "Hidden")).toThrow("unknown type 'Hidden'");
  });

  test("is refused when two imports declare it", () => {
    const imports = ["A", "B"].map((name) => moduleOf("public struct S {}", { name }));
    expect(() => typeIn(moduleOf("import A; import B", { imports }), "S")).toThrow("ambiguous");
  });

  test("comes from a given standard library rather than the prelude", () => {
    const swift = moduleOf("public struct Int { var v: Builtin.Int32 }", { name: "Swift" });
    const module = moduleOf("", { imports: [swift] });
    expect(fieldsOf(module, "Int")).toEqual(["v: Builtin.Int32"]);
    expect(() => typeIn(module, "String")).toThrow("unknown type 'String'");
  });
});

describe("an associated type's witness", () => {
  const P = "protocol P { associatedtype X = Int8; func get() -> X? };";
  test.each([
    [`${P} struct S: P { typealias X = Bool }`, "S.X", "Bool"],
    [`${P} struct S: P { struct X {} }`, "S.X", "S.X"],
    [`${P} struct S<X>: P {}`, "S<Float>.X", "Float"],
    [`${P} struct S: P {}`, "S.X", "Int8"],
    [`${P} struct S<T> {}; extension S: P { func get() -> [T]? {} }`, "S<Int>.X", "[Int]"],
    [`${P} struct S: P { func get() -> X? {} }`, "S.X", "Int8"],
    [`${P} class A<T>: P { func get() -> T? {} }; class B: A<Bool> {}`, "B.X", "Bool"],
    [`${P} struct S: P { @_implements(P, X) typealias __P_X = Bool }`, "S.X", "Bool"],
    ["enum E: UInt8 { case a }", "E.RawValue", "UInt8"],
    ["struct S: OptionSet { let rawValue: Int32 }", "(S.RawValue, S.Element)", "(Int32, S)"],
    [
      "struct I: IteratorProtocol { func next() -> Int? {} }; struct S: Sequence { func makeIterator() -> I {} }",
      "S.Element",
      "Int",
    ],
    ["struct S: Sequence, IteratorProtocol { func next() -> Int? {} }", "(S.Element, S.Iterator)", "(Int, S)"],
    [
      "struct S: Collection { var startIndex: Int; subscript(i: Int) -> Bool { true } }",
      "(S.Index, S.Element, S.SubSequence)",
      "(Int, Bool, Slice<S>)",
    ],
    [
      "struct S: RandomAccessCollection { var startIndex: Int; subscript(i: Int) -> Bool { true } }",
      "S.Indices",
      "Range<Int>",
    ],
    [
      "struct S: Collection { var startIndex: Int; subscript(i: Int) -> Bool { true }; subscript(r: Range<Int>) -> S { self } }",
      "(S.SubSequence, S.Element)",
      "(S, Bool)",
    ],
    ["struct I: AsyncIteratorProtocol { func next() async -> Int? {} }", "I.Failure", "Never"],
  ])("in `%s`, %s is %s", (source, text, expected) => {
    expect(described(source, text)).toBe(expected);
  });

  test("is not taken from the default when a member that would decide it is unknown", () => {
    expect(() => typeIn(`${P} struct S: P { func get() -> Data? {} }`, "S.X")).toThrow("unknown type 'Data'");
  });
});

describe("an unknown type", () => {
  const source = "struct S { var d: Foundation.Data }; func f(_ p: UnsafePointer<S>, _ a: [S]) {}";

  test("is named", () => {
    expect(() => fieldsOf(source, "S")).toThrow("unknown type 'Foundation.Data'");
    expect(() => functionIn("func f<T: Sequence>(_ x: T.Nothing) {}")).toThrow("unknown type 'T.Nothing'");
    expect(() => functionIn("func f<T>(_ x: T) where T.A: Hashable {}")).toThrow("unknown type 'T.A'");
  });

  test("in the requirements of an associated type is refused each time that it is met", () => {
    const module = moduleOf(`protocol A { associatedtype X: B }; protocol B { associatedtype Y: Unknown }
      extension A { func f(_: X) {}; func g(_: X) {} }`);
    for (const entry of module.functions()) expect(entry.resolve).toThrow("unknown type 'Unknown'");
  });

  test("spoils only what needs it", () => {
    expect(functionIn(source).parameters).toHaveLength(2);
    expect(fieldsOf("struct S: Unknown { var x: Int }", "S")).toEqual(["x: Int"]);
  });

  test("is a problem when it is extended, as are unreadable and repeated declarations", () => {
    const module = moduleOf("extension Data { func f() {} }\nfunc g(: \nstruct S {}\nstruct S {}");
    expect(module.problems().map(({ line }) => line)).toEqual([1, 2, 4]);
    expect(() => module.functions()[0]?.resolve()).toThrow("unknown type 'Data'");
    expect(() => typeIn(module, "S")).toThrow("declared more than once");
  });
});
