import { expect, test } from "vitest";
import { describeType } from "../../../lowering/types/describe.js";
import { DECLARATIONS } from "../../compilers/generics/random-signatures.js";
import { functionIn } from "../types/resolving.js";

function hidden(source, selfIsIndirect = false) {
  return functionIn(`${DECLARATIONS}\n${source}`)
    .hiddenArguments(selfIsIndirect)
    .map(({ type, protocol }) => describeType(type) + (protocol === undefined ? "" : `: ${protocol.name}`))
    .join(", ");
}

test.each([
  ["func f<T: Hashable & P, U: Sendable>(_: T, _: U)", "T, U, T: P, T: Hashable"],
  ["func f<T: P & Q>(_: T)", "T, T: Q"],
  ["func f<T: Base & P>(_: T)", "T"],
  ["func f<T>(_: Set<[T]>)", "T, T: Hashable"],
  ["func f<T>(_: Table<T>)", "T, T: Q"],
  ["func f<E>(_: () throws(E) -> Void)", "E, E: Error"],
  ["func f<T>(_: some P, _: T)", "T, some P, some P: P"],
  ["func f<T: Sequence, U: P>(_: T, _: U) where T.Element: Q", "T, U, T: Sequence, U: P, T.Element: Q"],
  ["func f<T: Sequence, U>(_: T, _: U) where T.Element == U, T.Element: P", "T, U, T: Sequence, U: P"],
  ["func f<T: Collection, U: Collection>(_: T, _: U) where U == T.SubSequence", "T, U, T: Collection"],
  ["func f<T: Z>(_: T) where T.X: Q", "T, T: Z"],
  ["extension Pair where F == G { func f() }", "F"],
  ["extension Dictionary where Key == Int { func f() }", "Value"],
  ["extension Pair where F == Set<G>, F: Encodable { func f() }", "G, G: Encodable, G: Hashable"],
  ["extension Collection { func f() where Element: P }", "Self, Self: Collection, Self.Element: P"],
  ["extension Collection { static func f() }", "Self, Self: Collection"],
  ["func f<T>(_: T.Type)", "T"],
  ["func f<T, U>(_: (Int, Keyed<T, U>))", ""],
  ["func f<T: Comparable>(_: Box<Set<T>>.Type)", "T: Comparable"],
  ["func f<T>(_: inout Box<T>, _: Box<T>?, _: Box<(T, T)>)", "T"],
  ["func f<T, U: Box<T>>(_: U)", "U"],
  ["func f<T, U: Keyed<Int, T>, V>(_: T, _: V, _: [U]) where U: Box<V>", "T, U"],
  ["extension Box: P where V: P {}; func f<T, U: Box<T> & P>(_: U)", "U, T: P"],
  ["protocol Back { associatedtype Y: AQ }; func f<T: A>(_: T) where T.X: Back, T.X.Y == T", "T, T: AQ, T.X: Back"],
  ["func f<T: Sequence, U: A>(_: T, _: U) where T == [U.X], U.X: P", "U, U: A, U.X: P"],
  ["extension Keyed { func f<T>(_: T) }", "T"],
  ["extension Pair { mutating func f<T>(_: T) where F: P }", "Pair<F, G>, T, F: P"],
  ["func f<T>(_: Walker<T>)", ""],
  ["func f<T: Collection>(_: T, _: Walker<T.SubSequence>)", "T, T: Collection, T.Element: Q"],
  ["func f<T: IteratorProtocol>(_: Walker<T>)", "T: IteratorProtocol, T.Element: Q"],
  ["protocol W { func f<T: Q>(_: Box<T>, _: Box<Self>) }", "T, T: Q, Self, Self: W"],
])("`%s` takes %j", (source, expected) => {
  expect(hidden(source)).toBe(expected);
});

test("an indirect self brings its own metadata in place of its arguments'", () => {
  const source = "extension Sorted { func f() }";
  expect([hidden(source), hidden(source, true)]).toEqual(["E, E: Collection, E.Element: Comparable", "Sorted<E>"]);
});

test("of two conformances that imply each other in a cycle, the inherited one is dropped", () => {
  const source =
    "func f<T: Collection>(_: T) where T.Index: RangeReplaceableCollection, T.Index.SubSequence == T, T: RangeReplaceableCollection";
  expect(hidden(source)).toBe("T, T: RangeReplaceableCollection, T.Index: RangeReplaceableCollection");
});
