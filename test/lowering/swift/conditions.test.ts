import { expect, it } from "vitest";
import { readInterfaceHeader } from "../../../lowering/swift/interface-header.js";
import { APPLE, LINUX, outline } from "./reading.js";

const choice = (condition) => `#if ${condition}\nfunc yes()\n#else\nfunc no()\n#endif`;

function header(version, flags = "") {
  return `// swift-interface-format-version: 1.0
// swift-compiler-version: Apple Swift version ${version} effective-5.10 (swiftlang-1.2.3 clang-4.5.6)
// swift-module-flags: -module-name M ${flags}
`;
}

it.each([
  ["os(Linux)", "yes", "no"],
  ["os(macOS) && os(OSX)", "no", "yes"],
  ["os(iOS) || os(Windows)", "no", "no"],
  ["arch(x86_64)", "yes", "no"],
  ["!arch(arm64)", "yes", "no"],
  ["canImport(Darwin.C)", "no", "yes"],
  ["canImport(Foundation, _version: 1)", "yes", "yes"],
  ["canImport(Other)", "no", "no"],
  ["_runtime(_ObjC)", "no", "yes"],
  ["_pointerBitWidth(_64) && _endian(little)", "yes", "yes"],
  ["targetEnvironment(simulator)", "no", "no"],
  ["compiler(>=6.0.3) && compiler(<6.1)", "yes", "yes"],
  ["swift(>=5.10) && swift(<6)", "yes", "yes"],
  ["compiler(>=5.3) && $AsyncAwait && $TypedThrows", "yes", "yes"],
  ["$NonescapableTypes || $Embedded || hasFeature(StrictConcurrency)", "no", "no"],
  ["hasAttribute(retroactive) && !hasAttribute(abi)", "yes", "yes"],
  ["DEBUG", "no", "no"],
  ["true || false && false", "yes", "yes"],
  ["(true || false) && false", "no", "no"],
  ["false ||\n  true // comment", "yes", "yes"],
  ["compiler(>=9) && future(x)", "no", "no"],
])("answers #if %s", (condition, onLinux, onApple) => {
  expect([outline(choice(condition), LINUX), outline(choice(condition), APPLE)]).toEqual([onLinux, onApple]);
});

it("takes defines and importable modules from the build", () => {
  expect(outline(choice("DEBUG && canImport(M)"), { ...LINUX, defines: ["DEBUG"], importable: ["M"] })).toBe("yes");
});

it.each([
  ["6.1", "", "compiler(>=5.3) && $NonescapableTypes", "yes"],
  ["6.3", "", "compiler(>=6.2) && $NotYetInvented", "yes"],
  ["6.2", "", "compiler(>=6.3) || $Embedded", "no"],
  ["6.0.3", "", "$RawLayout", "no"],
  ["6.0.3", "-enable-experimental-feature RawLayout", "$RawLayout", "yes"],
  ["6.0.3", "-swift-version 6", "swift(>=6) && hasFeature(StrictConcurrency)", "yes"],
  ["5.5", "", "compiler(>=5.3) && $Actors && $MarkerProtocol", "yes"],
  ["5.9", "-target arm64-apple-ios15.0-simulator", "os(iOS) && targetEnvironment(simulator)", "yes"],
])("in an interface from Swift %s %s, answers #if %s", (version, flags, condition, expected) => {
  expect(outline(header(version, flags) + choice(condition), APPLE)).toBe(expected);
});

it("shows the guarded declarations of an interface that does not name its compiler", () => {
  const guarded = choice("compiler(>=5.3) && $NonescapableTypes");
  expect(outline(`// swift-interface-format-version: 1.0\n${guarded}`)).toBe("yes");
  expect(outline(guarded, LINUX, "Excerpt.swiftinterface")).toBe("yes");
});

it.each([
  ["#if false\nfunc a()\n#elseif true\nfunc b()\n#elseif true\nfunc c()\n#else\nfunc d()\n#endif", "b"],
  ["#if false\n#if true\nfunc a()\n#else\nfunc b()\n#endif\n#endif\nfunc c()", "c"],
  ['#if false\nnot { Swift "\n// #endif\n"#endif"\n#endif\nfunc a()', "a"],
  ["struct S {\n#if os(Linux)\nvar a = 1\n#else\nvar b = 2\n#endif\nvar c: Int\n}", "S{a c}"],
  ["enum E {\n#if os(macOS)\ncase a\n#endif\ncase b\n}", "E{b}"],
  ["#if true\n@frozen\n#else\n@other\n#endif\npublic struct S {}", "S{}"],
  ["@frozen\n#if false\n@other\n#endif\npublic struct S {}", "S{}"],
])("reads only the active branches of %j", (text, expected) => {
  expect(outline(text)).toBe(expected);
});

it.each([
  ["no-break spaces", (text) => text.replaceAll(" ", "\u00a0")],
  ["colour codes", (text) => text.replace(/swift-module.*/, "\x1b[32m$&\x1b[0m")],
])("reads a header pasted with %s", (_, paste) => {
  const clean = header("6.2", "-enable-library-evolution");
  expect(readInterfaceHeader(paste(clean))).toEqual(readInterfaceHeader(clean));
});

it("reads an interface's header", () => {
  const flags = "-target arm64-apple-macos15.0 -enable-library-evolution -swift-version 5";
  expect(readInterfaceHeader(header("6.2.1", flags))).toEqual({
    moduleName: "M",
    triple: "arm64-apple-macos15.0",
    libraryEvolution: true,
    compilerVersion: "6.2.1",
    languageMode: "5",
  });
  expect(readInterfaceHeader(header("5.1"))?.libraryEvolution).toBe(false);
  expect(readInterfaceHeader(`import A\n${header("5.1")}`)).toBeUndefined();
});
