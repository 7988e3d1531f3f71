import fc from "fast-check";

export const DECLARATIONS = `
public protocol P {}
public protocol Q: P {}
public protocol C: AnyObject {}
public protocol A<X> { associatedtype X }
public protocol B: A where X: P { associatedtype Y: B where Y.X == X }
public protocol R { associatedtype Next: R; associatedtype Item: Hashable }
public protocol AQ: A where X: Q {}
public protocol Z: A { associatedtype Part: AQ where Part.X == X }
public class Base: P {}
public class Sub: Base, A { public typealias X = Int }
public protocol OnBase: Base {}
public class Box<V> {}
public class Keyed<K: Hashable, V>: Box<V> {}
public class Walker<W: Sequence> where W.Element: Q {}
@frozen public struct Pair<F, G> { var f: F; var g: G }
@frozen public struct Sorted<E: Collection> where E.Element: Comparable { var e: [E] }
public struct Outer<O: A> { public struct Inner<I: P> {} }
public typealias Table<T: Q> = [T]`;

const MEMBERS: Record<string, readonly string[]> = {
  A: ["X"],
  B: ["X", "Y", "Y.Y", "Y.X"],
  R: ["Next", "Item", "Next.Next", "Next.Item"],
  Z: ["X", "Part", "Part.X"],
  Sequence: ["Element", "Iterator", "Iterator.Element"],
  Collection: ["Element", "Index", "SubSequence", "Indices", "SubSequence.Indices", "Indices.Element"],
  RandomAccessCollection: ["Element", "Index", "SubSequence", "Indices"],
  RangeReplaceableCollection: ["Element", "SubSequence"],
  StringProtocol: ["Element", "SubSequence", "UTF8View", "UTF8View.Element"],
  FixedWidthInteger: ["Magnitude", "Stride", "Words", "Magnitude.Stride"],
  BinaryFloatingPoint: ["Magnitude", "RawSignificand", "Exponent", "Stride"],
  Numeric: ["Magnitude", "Magnitude.Magnitude"],
  RawRepresentable: ["RawValue"],
  SIMD: ["Scalar", "MaskStorage", "MaskStorage.Scalar"],
  AsyncSequence: ["Element", "Failure"],
};
const PLAIN = "P Q C OnBase Base Sub AnyObject Sendable Error Hashable Equatable Comparable Codable Actor".split(" ");
const BOUNDS = [...PLAIN, ...Object.keys(MEMBERS)];

/** An extended type, and the type parameters that it brings. */
const CONTEXTS: readonly (readonly [string, ...string[]])[] = [
  ["Box", "V"],
  ["Keyed", "K", "V"],
  ["Walker", "W", "W.Element"],
  ["Pair", "F", "G"],
  ["Sorted", "E", "E.Element", "E.Index"],
  ["Outer.Inner", "O", "O.X", "I"],
  ["Optional", "Wrapped"],
  ["Dictionary", "Key", "Value"],
  ["B", "Self", "X", "Y"],
  ["C", "Self"],
  ["Collection", "Self", "Element", "SubSequence", "Index"],
];

/** `#` is a type parameter. */
const FIXED = ["Int", "String", "Sub", "[#]", "Box<#>", "Set<#>"];
const PARAMETERS = [
  ...["#", "#.Type", "[#]", "Set<#>", "Range<#>", "Table<#>", "Box<#>", "inout Box<#>", "Box<#>?", "(Int, Box<#>)"],
  ...["Keyed<#, #>", "Walker<#>", "Box<Box<#>>", "Box<Set<#>>", "Box<Sorted<#>>", "Box<(#, #)>", "Box<#>.Type"],
  ...["Pair<#, #>.Type", "KeyPath<#, #>", "Keyed<[#], #>", "some Q", "some A<#>", "Box<some P>", "(Set<#>) -> Void"],
];

/** Functions with tangled requirements, one to a line. swiftc rejects some. */
export function randomSignatures(count: number, seed: number) {
  const choices = fc.sample(fc.array(fc.noBias(fc.nat(9999)), { minLength: 80, maxLength: 80 }), {
    numRuns: count,
    seed,
  });
  return choices.map((numbers, index) => signature(`zq${index}z`, (limit) => (numbers.pop() ?? 0) % limit));
}

function signature(name: string, below: (limit: number) => number) {
  const pick = <T>(options: readonly T[]) => options[below(options.length)] as T;
  const [extended, ...paths] = below(2) === 0 ? pick(CONTEXTS) : [undefined];
  const fill = (template: string) => template.replace(/#/g, () => pick(paths));
  const bound = (path: string) => {
    const protocol = pick(BOUNDS);
    paths.push(...(MEMBERS[protocol] ?? []).map((member) => `${path}.${member}`));
    return `${path}: ${protocol}`;
  };
  const own = ["T", "U", "S"].slice(0, 1 + below(3));
  paths.push(...own, ...own);
  const generics = own.map((parameter) => (below(4) === 0 ? parameter : bound(parameter)));
  const kinds = [() => bound(pick(paths)), () => bound(pick(paths)), () => fill("# == #"), () => fill("# == #")];
  kinds.push(
    () => fill(`# == ${pick(FIXED)}`),
    () => `${pick(own.slice(1).concat("U"))}: Box<T>`,
  );
  const requirements = Array.from({ length: below(4) }, () => pick(kinds)());
  const types = [...own, ...Array.from({ length: below(3) }, () => fill(pick(PARAMETERS)))];
  const clause = requirements.length === 0 ? "" : ` where ${requirements.join(", ")}`;
  const modifier = extended === undefined ? "" : pick(["", "", "static "]);
  const text = `public ${modifier}func ${name}<${generics.join(", ")}>(${types.map((type) => `_: ${type}`).join(", ")})${clause} {}`;
  return extended === undefined ? text : `extension ${extended} { ${text} }`;
}
