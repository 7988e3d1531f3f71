import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder, startSwiftcall, swiftcall } from "../../support/cli.js";

const folder = scratchFolder();

describe.concurrent("explain", () => {
  test("a large answer to standard input comes through a pipe whole, past a bad declaration", async () => {
    const { child, done } = startSwiftcall(["explain", "-t", "arm64-apple", "-t", "x86_64-linux", "--json"], folder);
    const functions = Array.from({ length: 1200 }, (_, n) => `func f${n}(_ s: String)`);
    child.stdin.end(["func bad(_ d: Data)", ...functions].join("\n"));
    const { status, stdout, stderr } = await done;
    expect(JSON.parse(stdout).map(({ target, functions }) => [target, functions.length])).toEqual([
      ["arm64-apple", 1201],
      ["x86_64-linux", 1201],
    ]);
    expect([status, stderr]).toEqual([0, expect.stringContaining("<stdin>:1: bad(_:): unknown type 'Data'")]);
  });

  test("nothing explained is bad input", async () => {
    const { status, stdout, stderr } = await swiftcall(["explain", "func later() async", "--as", "csharp"], folder);
    expect([status, stdout, stderr]).toEqual([
      2,
      "",
      expect.stringContaining("<argument>:1: later(): C# cannot express"),
    ]);
  });
});

describe.concurrent("diff", () => {
  writeFileSync(join(folder, "old.swift"), "public struct S { public var a: Int }");

  test.each([
    ["public struct S { var z: Int8; public var a: Int }", [], 0],
    ["public struct S { var z: Int8; public var a: Int }", ["--no-library-evolution", "--no-run"], 1],
    ["public struct S { public var a: }", [], 2],
  ])("%s with %j exits with %i", async (now, flags, expected) => {
    const { status, stdout } = await swiftcall(["diff", "old.swift", now, "--json", ...flags], folder);
    expect([status, JSON.parse(stdout).verdict]).toEqual([expected, ["safe", "breaking", "unknown"][expected]]);
  });
});
