import { expect, it } from "vitest";
import { openDisassembler } from "../../emu/disassembler.js";
import { IMAGE } from "../../emu/memory-map.js";

const [x86, arm] = await Promise.all([openDisassembler("x86_64"), openDisassembler("arm64")]);
const texts = (disassembler, hex) => disassembler.disassemble(Buffer.from(hex, "hex"), 0).map(({ text }) => text);

it("prints Intel syntax, with addresses above 4 GiB", () => {
  expect(x86.disassemble(Buffer.from("48894720e800000000c3", "hex"), IMAGE.address)).toEqual([
    { address: IMAGE.address, size: 4, text: "mov qword ptr [rdi + 0x20], rax" },
    { address: IMAGE.address + 4, size: 5, text: `call 0x${(IMAGE.address + 9).toString(16)}` },
    { address: IMAGE.address + 9, size: 1, text: "ret" },
  ]);
});

it("shows what it cannot decode as data, and goes on", () => {
  expect(texts(x86, "06c348")).toEqual([".byte 0x06", "ret", ".byte 0x48"]);
  expect(texts(arm, "feffffff091100f901")).toEqual([".word 0xfffffffe", "str x9, [x8, #0x20]", ".byte 0x01"]);
});

it("reads code of any length without splitting an instruction", () => {
  expect(texts(x86, "")).toEqual([]);
  expect(texts(x86, "48b80100000000000000".repeat(7000))).toEqual(Array(7000).fill("movabs rax, 1"));
});
