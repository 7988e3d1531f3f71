import { expect, test } from "vitest";
import { RegisterFile, registerNames } from "../../emu/registers.js";

test.each(["x86_64", "arm64"])("%s registers tile their buffer in multiples of 8 bytes", (architecture) => {
  const registers = new RegisterFile(architecture);
  let end = 0;
  for (const name of registerNames(architecture)) {
    expect(registers.offsetOf(name)).toBe(end);
    expect([8, 16]).toContain(registers.sizeOf(name));
    end += registers.sizeOf(name);
  }
  expect(registers.bytes.length).toBe(end);
});

test("values are little-endian, and wrap to the register's size", () => {
  const registers = new RegisterFile("arm64");
  registers.set("v1", (2n << 120n) | 1n);
  registers.set("x0", -1n);
  expect([0, 15].map((byte) => registers.bytes[registers.offsetOf("v1") + byte])).toEqual([1, 2]);
  expect([registers.get("x0"), registers.get("x1")]).toEqual([2n ** 64n - 1n, 0n]);
});

test("addresses keep their upper half, and a clone is independent", () => {
  const registers = new RegisterFile("x86_64");
  registers.setAddress("rsp", 0x7_8000_0008);
  const copy = registers.clone();
  registers.set("rsp", 0n);
  expect([copy.get("rsp"), copy.address("rsp")]).toEqual([0x7_8000_0008n, 0x7_8000_0008]);
});

test("an unknown register is refused by name", () => {
  expect(() => new RegisterFile("arm64").get("rax")).toThrow("arm64 has no register 'rax'");
});
