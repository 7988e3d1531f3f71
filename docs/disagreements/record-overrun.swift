// swiftcall case, format 1
// target: "x86_64-linux"
// caller: "swiftcall"
// callee: "clang -O2"
// check: "argument-value"
// libraryEvolution: true
// arguments: [["0xa0","0x0","0x87"]]
// result: []
// junk: 4213581821

@frozen @_foreign(struct) public struct RGB { public var r, g, b: UInt8 }
public func f(_ a: RGB) { fatalError() }
