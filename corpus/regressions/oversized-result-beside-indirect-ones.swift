// A direct result that is too large keeps the indirect-result register beside one indirect result, but not beside two.
public struct Hidden { public var a: Int }
public func one(_ a: Int32) -> (Hidden, Int, Int, Int, Int, Int) { fatalError() }
public func two(_ a: Int32) -> (Hidden, Hidden, Int, Int, Int, Int, Int) { fatalError() }
