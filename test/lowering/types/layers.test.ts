import { expect, test } from "vitest";
import { parseSource } from "../../../lowering/swift/parse.js";
import { fieldsOf, LINUX, moduleOf, typeIn } from "./resolving.js";

const base = moduleOf(`public protocol P { associatedtype X }
  public struct Pair<A, B> { var a: A; var b: B }
  public struct Held<A: P> { var x: A.X }`);
const layer = (text) => base.withLayer(parseSource(text, "layer", LINUX).declarations);

test("layers share the types that mention neither", () => {
  const [first, second] = [layer("struct S {}"), layer("struct S {}")];
  for (const text of ["Int", "Pair<Int, String?>", "(any P, [Int8])", "(Int) throws -> Void"]) {
    expect(typeIn(first, text)).toBe(typeIn(second, text));
  }
  for (const text of ["S", "Pair<Int, S?>", "(Int, S.Type)", "() -> [S]"]) {
    expect(typeIn(first, text)).toBe(typeIn(first, text));
    expect(typeIn(first, text)).not.toBe(typeIn(second, text));
  }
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
