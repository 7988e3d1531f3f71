// swiftcall case, format 1
// target: "arm64-apple"
// caller: "swiftcall"
// callee: "clang"
// check: "no-crash"
// libraryEvolution: true
// arguments: [["0xa087","0xb3","0x8706"]]
// result: []
// junk: 4213581821

@frozen public struct S { public var a: Float16; public var b, c: Int16 }
public func f(_ a: S) { fatalError() }
