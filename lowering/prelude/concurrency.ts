export const CONCURRENCY = `
public protocol Actor: AnyObject, Sendable {}
public protocol GlobalActor { associatedtype ActorType: Actor; static var shared: ActorType { get } }
@globalActor public final actor MainActor: GlobalActor { public typealias ActorType = MainActor }
public protocol Executor: AnyObject, Sendable {}
public protocol SerialExecutor: Executor {}
public protocol TaskExecutor: Executor {}

@frozen public struct Task<Success: Sendable, Failure: Error>: Hashable { let _task: Builtin.NativeObject }
@frozen public struct UnsafeContinuation<T, E: Error> { let _context: Builtin.RawPointer }
@frozen public struct TaskGroup<ChildTaskResult: Sendable> { let _group: Builtin.RawPointer }
@frozen public struct ThrowingTaskGroup<ChildTaskResult: Sendable, Failure: Error> { let _group: Builtin.RawPointer }

public protocol AsyncIteratorProtocol<Element, Failure> {
  associatedtype Element
  associatedtype Failure: Error = any Error
  mutating func next() async throws -> Element?
}
public protocol AsyncSequence<Element, Failure> {
  associatedtype AsyncIterator: AsyncIteratorProtocol
  associatedtype Element where Element == AsyncIterator.Element
  associatedtype Failure = any Error where Failure == AsyncIterator.Failure
  func makeAsyncIterator() -> AsyncIterator
}
public protocol Clock<Duration>: Sendable {
  associatedtype Duration where Duration == Instant.Duration
  associatedtype Instant: InstantProtocol
  var now: Instant { get }
}
`;
