// swiftcall case, format 1
// target: "arm64-apple"
// caller: "swiftcall"
// callee: "clang-16"
// check: "argument-value"
// libraryEvolution: true
// arguments: [["0xa087eaf300b349c9","0x87"]]
// result: []
// junk: 4213581821

@frozen @_foreign(union) public struct U { public var a: SIMD4<Int16>; public var b: Int8 }
public func f(_ a: U) { fatalError() }
