import { expect, test } from "vitest";
import { functionIn } from "../types/resolving.js";

const requirements = (source) => functionIn(`class K {}; protocol C: AnyObject {}; ${source}`).requirements();

test.each([
  [
    ["func f<T: Hashable>(_: T)", "func f<U: Equatable>(_: Set<U>)", "func f(_: some Hashable)"],
    ["τ_0_0: Swift.Hashable"],
  ],
  [["func f<T: C & AnyObject>(_: T)"], ["τ_0_0: M.C"]],
  [["func f<T: K & Sendable>(_: T) where T: AnyObject"], ["τ_0_0: M.K", "τ_0_0: Swift.Sendable"]],
  [["func f<T: ~Copyable>(_: borrowing T)", "func f<T>(_: borrowing T) where T: ~Copyable"], ["τ_0_0: ~Copyable"]],
  [
    ["func f<T: Sequence<Int>>(_: T)", "func f<T: Sequence>(_: T) where Int == T.Iterator.Element"],
    ["τ_0_0: Swift.Sequence", "τ_0_0.Element == Swift.Int"],
  ],
  [
    [
      "extension Array { func f<A, B>() where A == B, B == Element }",
      "extension Array { func f<A, B>() where Element == A, Element == B }",
    ],
    ["τ_0_0 == τ_1_0", "τ_1_0 == τ_1_1"],
  ],
])("%j all require %j", (sources, expected) => {
  for (const source of sources) expect(requirements(source)).toEqual(expected);
});
