import { expect, it } from "vitest";
import { outline, problems, read } from "./reading.js";

it.each([
  ["func bad(x: ) -> Int { 1 }", "!bad", "expected a type, found ')'"],
  ["func bad(x Int)", "!bad", "expected ':', found ')'"],
  ["func bad(x: Int", "!bad", "expected ',' or ')', found 'public'"],
  ["func bad(x: Int) ->", "!bad", "expected a type, found 'public'"],
  ["func bad<T(x: T) {\n  let y = 1\n}", "!bad", "expected ',' or '>', found '('"],
  ["func bad(x: Int {", "!bad", "expected ',' or ')', found '{'"],
  ["func bad() {\n  let local = 1", "!bad", "this '{' is never closed"],
  ['func bad() { "open }', "!bad", "unterminated string literal"],
  ["@available(* func bad()", "!", "this '(' is never closed"],
  ["fnuc bad()", "!", "expected a declaration, found 'fnuc'"],
  ["func () {}", "!", "expected a function's name, found '('"],
  ["}", "!", "expected a declaration, found '}'"],
  ["\u0001", "!", "expected a declaration, found the character U+0001"],
  ["var bad", "!bad", "a variable needs a type or an initial value"],
  ["struct Bad<> : { var a: Int }", "!Bad", "expected a type, found '{'"],
  ["struct Bad {\n  var a: Int\n#if X\n#else\n  func method() {}\n#endif", "!Bad", "this '{' is never closed"],
  ["struct Bad {\n  func method() {\n}", "!Bad", "this '{' is never closed"],
  ["struct S { var a: ; var b: Int }", "S{!a b}", "expected a type, found ';'"],
  ["struct S { func bad( }", "S{!bad}", "expected a parameter, found '}'"],
  ["struct S { #fields(2) }", "S{!#fields}", "the macro #fields is not expanded"],
  ['#error("no")', "!#error", '#error("no")'],
  ["#endif", "!", "#endif without #if"],
  ["#if what(1)\nfunc a()\n#else\nfunc b()\n#endif", "!", "unknown condition what(1)"],
])("reports %j and goes on", (text, expected, reason) => {
  const source = `func before()\n${text}\npublic func after()`;
  expect(outline(source)).toBe(`before ${expected} after`);
  expect(problems(source)).toEqual([`2: ${reason}`]);
});

it.each([
  ["/* open\nfunc hidden()", "!", "unterminated comment"],
  ['let s = """\nfunc hidden()', "!s", "unterminated string literal"],
  ["#if false\nfunc hidden()", "!", "this #if has no #endif"],
  ["#if true\nfunc shown()", "shown !", "this #if has no #endif"],
  ["#if true\n#else\nfunc hidden()", "!", "this #if has no #endif"],
  ["struct Cut {\n  var a: Int\n  func method()", "!Cut", "this '{' is never closed"],
  ["func cut(a: In", "!cut", "expected ',' or ')', found the end of the text"],
])("keeps what comes before %j at the end of a file", (text, expected, reason) => {
  const source = `func before()\n${text}`;
  expect(outline(source)).toBe(`before ${expected}`);
  expect(problems(source)).toEqual([`2: ${reason}`]);
});

it("reports the line of the error within a declaration of several lines", () => {
  expect(problems("func f(\n  a: Int,\n  b: ,\n  c: Int\n)")).toEqual(["3: expected a type, found ','"]);
});

it("does not blame the declaration before a stray modifier", () => {
  expect(problems("struct S {\n  var a: Int\n  public\n}")).toEqual(["3: expected a declaration, found 'public'"]);
});

it("keeps what tells whether an unreadable member was a stored field", () => {
  expect(read("struct S { @A static var a: }")[0].members).toMatchObject([
    { kind: "unreadable", keyword: "var", name: "a", modifiers: ["static"], attributes: [{ name: "A" }] },
  ]);
});
