// swiftcall case, format 1
// target: "x86_64-apple"
// caller: "swiftcall"
// callee: "swiftc -Onone"
// check: "stack-balanced"
// libraryEvolution: true
// arguments: ["0xa087eaf300b349c9","0x8706c4ebfb2627fd","0xf7e79d2b47f66630","0x9f5ced010770feacb771","0x748ca60a7d213b2e","0x239126bd675bd122","0x3f5db9e0278cdcb2",{"object":0}]
// result: []
// junk: 2100857034

public typealias F = (Int, Int, Int, Float80, Int, Int, Int) async -> Void
