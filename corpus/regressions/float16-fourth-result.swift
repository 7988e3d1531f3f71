// On x86-64 a Float16 result cannot use xmm3, so a result that would put one there goes by address.
public func fourth() -> (Float, Double, Float16, Float16) { fatalError() }
public func third() -> (Float16, Float16, Float16, Float) { fatalError() }
