// Shapes that other implementations have got wrong. `fuzz --fault list` has a planted fault for each mistake.

public final class Object {}
public protocol Tagged {}
public protocol Owned: AnyObject {}
@frozen public struct Label: Tagged { public var code: Int16 }

// Integers merge within an 8-byte unit, and never across one: dotnet/runtime#98831.
@frozen public struct Straddling { public var weight: Float; public var x: UInt16; public var y: Int16; public var z: UInt16 }
public func straddling(_ value: Straddling) -> Straddling { fatalError() }

// The field after a nested struct starts at its size, inside its stride: dotnet/runtime#98831.
@frozen public struct Ragged { public var wide: Double; public var narrow: Float }
@frozen public struct Tucked { public var head: Ragged; public var count: Int32; public var flags: Int8 }
public func tucked(_ value: Tucked) -> Tucked { fatalError() }

// On Apple arm64 each stack argument takes its own size, and padding adds nothing to it: openjdk/panama-foreign#746
// and dotnet/runtime#99294.
public typealias Eight = (Int, Int, Int, Int, Int, Int, Int, Int)
@frozen public struct Gapped { public var short: Int16; public var long: Int }
public func packed(_ registers: Eight, _ first: Int8, _ second: Int8, _ third: Int16, _ fourth: Int32) { fatalError() }
public func gapped(_ registers: Eight, _ byte: Int8, _ value: Gapped) { fatalError() }

// A result has four registers: not two (libffi/libffi#845), not eight (swiftlang/swift#71008), and not 32 bytes.
@frozen public struct Quad { public var first, second, third, fourth: Int }
@frozen public struct Pentad { public var first, second, third, fourth, fifth: Float }
public func quad() -> Quad { fatalError() }
public func quintuple() -> (Int, Int, Int, Int, Int) { fatalError() }
public func pentad(_ value: Pentad) -> Pentad { fatalError() }

// A direct self follows the parameters: dotnet/runtime#108547.
@frozen public struct Small { public var bits: Int16 }
extension Small { public func offset(by amount: Int) -> Int { fatalError() } }

// The error register is no argument, even when the others have run out: dotnet/runtime#131634.
public typealias Three = (Int32, Int32, Int32)
public func crowded(_ first: Three, _ second: Three, _ third: Three) throws { fatalError() }

// Three lanes take the room of four: swiftlang/swift#10501.
@frozen public struct Vertex { public var position: SIMD3<Float>; public var index: Int64 }
public func vertex(_ value: Vertex) -> Vertex { fatalError() }

// Each target pairs the halves of a 128-bit integer in its own way: llvm/llvm-project#213811.
public func wide(_ odd: Int8, _ first: Int128, _ word: Int64, _ second: Int128, _ third: Int128) -> Int128 { fatalError() }

// A typed error has storage, whose address is the last argument: swiftlang/swift#90412.
@frozen public struct Bulky: Error { public var code, line, column, start, end: Int }
public func bulky(_ input: Int) throws(Bulky) -> Int { fatalError() }

// A payload of no bytes is no payload: swiftlang/swift#62614.
@frozen public enum Hollow { case unit(Void); case number(Int); case neither }
public func hollow(_ plain: Hollow, _ wrapped: Hollow?) -> Hollow?? { fatalError() }

// An AnyObject has spare bits on Linux, and none on Apple targets.
@frozen public enum Handed { case left(AnyObject); case right(AnyObject); case none }
public func handed(_ value: Handed) -> Handed { fatalError() }

// The indirect-result register is for a function's only result.
public func swapped<First, Second>(_ first: First, _ second: Second) -> (Second, First) { fatalError() }
public func flagged<Value>(_ value: Value) -> (Bool, Value) { fatalError() }

// One class-bound member makes a whole composition a reference.
public func composed(_ value: any Owned & Tagged) { fatalError() }

// A weak reference stays in memory.
@frozen public struct Delegate { public weak var target: Object? }
public func delegate(_ value: Delegate) -> Delegate { fatalError() }

// Four parameters are written, and eight arguments passed: dotnet/runtime#108318.
public struct Secret { var bytes: Object }
public struct Counter { var bytes: Object }
@frozen public struct Envelope { public var first, second: UInt64 }
@frozen public enum Crypto {}
extension Crypto {
  public static func wrap<Body: Tagged, Header: Tagged>(_ body: Body, key: Secret, counter: Counter?, header: Header) throws -> Envelope { fatalError() }
}

// The continuation of an async function takes the result and the error as arguments.
public func later(_ input: Int) async throws -> Ragged { fatalError() }

#if arch(x86_64)
// A Float80 goes on the stack, and comes back in st0.
public func extended(_ first: Float80, _ byte: Int8, _ second: Float80) -> Float80 { fatalError() }
#endif
