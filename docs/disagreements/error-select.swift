// swiftcall case, format 1
// target: "x86_64-linux"
// caller: "swiftcall"
// callee: "clang-14 -O2"
// check: "no-crash"
// libraryEvolution: true
// arguments: []
// result: []
// junk: 11749833

public func f() throws { fatalError() }
