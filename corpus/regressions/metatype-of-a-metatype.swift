// swiftcall case, format 1
// target: "arm64-linux"
// libraryEvolution: true
// generics: ["Int.Type"]
// arguments: [null]
// result: []
// junk: 2693262067

public func f<T>(_ a: T.Type) { fatalError() }
