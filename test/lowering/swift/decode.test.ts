import { expect, it } from "vitest";
import { decodeSource } from "../../../lowering/swift/decode.js";
import { read } from "./reading.js";

const TEXT = "// Maße\nstruct Größe { var 幅: Int }\nfunc 🐶(a: Größe)\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

it.each([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
  ["UTF-16LE with a mark and CRLF", utf16(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`)],
  ["UTF-16BE with a mark", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16LE", utf16(TEXT)],
  ["UTF-16BE", utf16(TEXT).swap16()],
])("decodes %s to the clean text", (_, bytes) => {
  expect(decodeSource(bytes)).toBe(TEXT);
});

it("reads text that was decoded elsewhere, and kept its mark and CRLF", () => {
  expect(read(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`)).toEqual(read(TEXT));
});

it.each([
  ["not valid UTF-8", 5001, Buffer.from(`${"\r\n".repeat(5000)}// Maße\n`, "latin1")],
  ["not valid UTF-16LE", 2, utf16("\ufeffa\nb").subarray(0, -1)],
  ["UTF-32", 1, Uint8Array.of(0xff, 0xfe, 0, 0, 0x61, 0, 0, 0)],
])("says that text is %s, at line %i", (message, line, bytes) => {
  expect(() => decodeSource(bytes)).toThrow(
    expect.objectContaining({ line, message: expect.stringContaining(message) }),
  );
});
