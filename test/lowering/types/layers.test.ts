import { expect, test } from "vitest";
import { parseSource } from "../../../lowering/swift/parse.js";
import { BASE_CAPACITY } from "../../../lowering/types/table.js";
import { fieldsOf, LINUX, moduleOf, typeIn } from "./resolving.js";

const base = moduleOf(`public protocol P { associatedtype X }
  public struct Pair<A, B> { var a: A; var b: B }
  public struct Held<A: P> { var x: A.X }`);
const layer = (text) => base.withLayer(parseSource(text, "layer", LINUX).declarations);

test("layers share the types that mention neither", () => {
  const [first, second] = [layer("struct S {}"), layer("struct S {}")];
  for (const text of ["Int", "Pair<Int, String?>", "Pair<any P, [Int8]>", "(Int) throws -> Void"]) {
    expect(typeIn(first, text)).toBe(typeIn(second, text));
  }
  for (const text of ["S", "Pair<Int, S?>", "(Int, S.Type)", "() -> [S]", "(Int, Int8)"]) {
    expect(typeIn(first, text)).toBe(typeIn(first, text));
    expect(typeIn(first, text)).not.toBe(typeIn(second, text));
  }
});

test("a full base still shares what it has, and takes no more", () => {
  const full = moduleOf("public struct Pair<A, B> { var a: A; var b: B }");
  const early = typeIn(full, "[Int]");
  for (let index = 0; index < BASE_CAPACITY; index++) full.namespace.types.parameter(index);
  const [first, second] = [full.withLayer([]), full.withLayer([])];
  expect(typeIn(first, "[Int]")).toBe(early);
  expect(typeIn(first, "Double")).toBe(typeIn(second, "Double"));
  const late = typeIn(first, "Pair<Int, Double?>");
  expect(typeIn(second, "Pair<Int, Double?>")).not.toBe(late);
  typeIn(full, "Pair<Int, Double?>");
  expect(typeIn(first, "Pair<Int, Double?>")).toBe(late);
});

test("a type of the base finds the witnesses of each layer's own types", () => {
  const [first, second] = ["Int8", "Double"].map((type) => layer(`struct S: P { typealias X = ${type} }`));
  expect([fieldsOf(first, "Held<S>"), fieldsOf(second, "Held<S>")]).toEqual([["x: Int8"], ["x: Double"]]);
  expect(() => typeIn(base, "S")).toThrow("unknown type 'S'");
});

test.each(["extension Int: P { typealias X = Int }", "struct Int {}", "enum Pair {}", "struct Swift {}", "import Lib"])(
  "%s might change what the base means, and so makes no layer",
  (text) => expect(layer(text)).toBeUndefined(),
);
