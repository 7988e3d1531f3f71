// swiftcall case, format 1
// target: "x86_64-linux"
// caller: "clang-19"
// callee: "swiftcall"
// check: "argument-value"
// libraryEvolution: true
// arguments: ["0xa087eaf300b349c9","0x8706c4ebfb2627fd","0xf7e79d2b47f66630","0x9ce301f0b8829f5c","0x6d010770feacb771","0x748ca60a7d213b2e239126bd675bd122"]
// result: []
// junk: 1063107040

public func f(_ a: Int, _ b: Int, _ c: Int, _ d: Int, _ e: Int, _ f: Int128) { fatalError() }
