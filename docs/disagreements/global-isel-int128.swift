// swiftcall case, format 1
// target: "arm64-linux"
// caller: "clang"
// callee: "swiftcall"
// check: "argument-value"
// libraryEvolution: true
// arguments: ["0xa087eaf300b349c98706c4ebfb2627fd"]
// result: []
// junk: 4159151403

public func f(_ a: Int128) async { fatalError() }
