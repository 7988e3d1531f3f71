import fc from "fast-check";
import { expect, it } from "vitest";
import { Refusal } from "../../../lowering/refusal.js";
import { decodeSource } from "../../../lowering/swift/decode.js";
import { parseSource, unreadableDeclarations } from "../../../lowering/swift/parse.js";
import { LINUX, outline, read, seed } from "./reading.js";

const SAMPLE = String.raw`import Swift
#if compiler(>=5.3) && ($TypedThrows || os(Linux))
@frozen @available(macOS 15, *) public struct Größe<T: P & ~Copyable>: Q where T.A == [Int: T?] {
  private var a = (1, "\(f("}"))"), b: @escaping (inout T) async throws(E) -> any P.Type
  var c: Int = 0 { didSet { /* } /* { */ */ print(#"\#(c)"#, /[}]/, #/"/#) } }
  #if false
  subscript(i: Int...) -> some P { get }
  #elseif true
  static func == <U>(a: borrowing Self, b: M::U = A<B, C>(\.x) { $0 }) -> Bool { """
    }
    """ == "" }
  #endif
}
#endif
enum E: Int { case a = 1, b(x: Int, (repeat each T)) } // }
if let x = y { print(x) } else { }
extension E { init?() {}; typealias A = InlineArray<3, Int> }
`;

const FRAGMENTS = [
  ...'{}()[]<>"`#@\\/,;:.=?!&~-\n\r\0\ud800',
  ...'""" /* */ // \\( #" #/ <# -> :: ... #if #else #elseif #endif func var struct case class where get any as'.split(
    " ",
  ),
];

function failuresOf(getText) {
  try {
    return unreadableDeclarations(parseSource(getText(), "damaged.swift", LINUX));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return [error];
  }
}

function expectLocatedOutcome(getText, lineCount) {
  expect(failuresOf(getText).filter(({ line }) => !(line >= 1 && line <= lineCount))).toEqual([]);
}

const expectLocatedReading = (text) => expectLocatedOutcome(() => text, text.split(/[\r\n]/).length);

it("reads the undamaged sample", () => {
  expect(outline(SAMPLE)).toBe(" Größe{a b c ==} E{a b} {init A}");
});

it("answers or gives a located error for damaged text", () => {
  const edit = fc.tuple(fc.noBias(fc.nat(SAMPLE.length)), fc.nat(12), fc.constantFrom("", ...FRAGMENTS));
  const apply = (text, [at, removed, inserted]) => text.slice(0, at) + inserted + text.slice(at + removed);
  const damaged = fc.array(edit, { minLength: 1, maxLength: 6 }).map((edits) => edits.reduce(apply, SAMPLE));
  fc.assert(fc.property(damaged, expectLocatedReading), { seed, numRuns: 500 });
});

it("answers or gives a located error for a jumble of tokens", () => {
  const jumble = fc.array(fc.constantFrom(" ", " a ", "1", ...FRAGMENTS), { maxLength: 40, size: "max" });
  fc.assert(
    fc.property(
      jumble.map((tokens) => tokens.join("")),
      expectLocatedReading,
    ),
    { seed, numRuns: 500 },
  );
});

it("answers or gives a located error for any bytes", () => {
  const property = fc.property(fc.uint8Array({ maxLength: 60 }), (bytes) =>
    expectLocatedOutcome(() => decodeSource(bytes), bytes.length + 1),
  );
  fc.assert(property, { seed, numRuns: 300 });
});

it("never passes off a truncated type as a whole one", () => {
  const soundTypes = (text) => read(text).filter(({ members }) => members?.every(({ kind }) => kind !== "unreadable"));
  const whole = soundTypes(SAMPLE);
  for (let length = 0; length < SAMPLE.length; length++) {
    const text = SAMPLE.slice(0, length);
    expectLocatedReading(text);
    const types = soundTypes(text);
    expect(types).toEqual(whole.slice(0, types.length));
  }
});
