// swiftcall check examples/account.swift --target arm64-apple --callee examples/account.s

@frozen public struct Account { public var id, balance, limit, opened: Int; public var kind: Int8 }

public func makeAccount(id: Int) -> Account
public func fee(on amount: Int) throws -> Int
