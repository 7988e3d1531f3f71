// The classes, protocols and generic types that every generated case may name.

import { parseSource } from "../../lowering/swift/parse.js";
import type { Declaration } from "../../lowering/swift/syntax.js";

const TEXT = `
public protocol P {}
public protocol Q {}
public protocol Refined: P {}
public protocol Holder { associatedtype X }
public protocol Bound: AnyObject {}
extension Int8: P, Q, Refined, Holder { public typealias X = Int8 }
public final class Node: P, Q, Refined, Holder, Bound { public typealias X = Int8 }
public class Base {}
public final class Derived: Base {}
public final class Box<A> {}
@frozen public enum Nothing {}
@frozen public struct Pair<A, B> { public var a: A; public var b: B }
@frozen public enum Either<A, B> { case a(A); case b(B) }
@frozen public struct View<A> { public var start: UnsafePointer<A>; public var count: Int32 }
@frozen public struct Keyed<A: P> { public var key: A; public var count: Int16 }
@frozen public struct Link<A: AnyObject> { public var next: A?; public var flag: Bool }
`;

export const VOCABULARY: readonly Declaration[] = parseSource(TEXT, "vocabulary", {
  architecture: "x86_64",
  platform: "linux",
}).declarations;
