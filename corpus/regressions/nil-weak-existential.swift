// A nil weak existential keeps the spare bits of its witness tables clear, as an enum may take them for a tag.
public protocol Bound: AnyObject {}
public final class Node {}
public struct Watcher { public weak var target: (any Bound)? }
@frozen public enum Slot { case full(Watcher, Node); case empty }
@frozen public struct Loose { public unowned(unsafe) var target: (any Bound)? }
@frozen public enum Choice { case first(Loose); case second(Loose); case third(Loose) }
public func watch(_ slot: Slot) -> Slot { fatalError() }
public func choose(_ choice: Choice) -> Choice { fatalError() }
