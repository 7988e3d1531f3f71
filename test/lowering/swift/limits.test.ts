import { expect, it } from "vitest";
import { decodeSource } from "../../../lowering/swift/decode.js";
import { MAX_FILE_SIZE, MAX_UNREADABLE_DECLARATIONS } from "../../../lowering/swift/limits.js";
import { problems, read } from "./reading.js";

const refusal = (text) =>
  expect.objectContaining({ name: "Refusal", line: expect.any(Number), message: expect.stringContaining(text) });

it.each([
  ["types", "", "struct S {", "", "}"],
  ["tuples", "var a: ", "(Int, ", "Int", ")"],
  ["generic arguments", "var a: ", "A<", "Int", ">"],
  ["function types", "var a: ", "() -> ", "Int", ""],
  ["optionals", "var a: ", "", "Int", "?"],
  ["member types", "var a: ", "", "A", ".B"],
  ["array literals", "var a = ", "[", "1", "]"],
  ["interpolations", "var a = ", '"\\(', "1", ')"'],
])("reads %s nested 200 deep, and refuses 100,000", (_, start, open, middle, close) => {
  const nested = (depth) => start + open.repeat(depth) + middle + close.repeat(depth);
  expect(problems(nested(200))).toEqual([]);
  expect(() => read(nested(100_000))).toThrow(refusal("nesting is deeper than the limit of 256"));
});

it.each([
  ["conditions", `#if ${"(".repeat(100_000)}`],
  ["patterns", `var ${"(".repeat(100_000)}`],
])("refuses deeply nested %s", (_, text) => {
  expect(() => read(text)).toThrow(refusal("nesting"));
});

it.each([
  ["braces in a body", "func f() ", "{", "}"],
  ["comments", "func f() ", "/*", "*/"],
  ["#if blocks", "func f()\n", "#if true\n", "#endif\n"],
])("needs no limit on %s", (_, start, open, close) => {
  expect(read(start + open.repeat(50_000) + close.repeat(50_000))).toMatchObject([{ kind: "func" }]);
});

it("refuses a file past the size limit before decoding it", () => {
  expect(() => decodeSource(new Uint8Array(MAX_FILE_SIZE + 1))).toThrow(refusal("larger than the limit of 64 MiB"));
});

it("gives up on a file of errors", () => {
  expect(() => read("func ?\n".repeat(MAX_UNREADABLE_DECLARATIONS + 1))).toThrow(refusal("cannot be read"));
});

it.each(["func f() {\n", "@a(\n"])("gives up on %j repeated, rather than take quadratic time", (line) => {
  expect(() => read(line.repeat(9000))).toThrow(refusal(line.includes("{") ? "too many syntax errors" : "nesting"));
});
