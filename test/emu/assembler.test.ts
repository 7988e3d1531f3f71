import { expect, test } from "vitest";
import { AssemblyError, openAssembler } from "../../emu/assembler.js";

const assemblers = { x86_64: await openAssembler("x86_64"), arm64: await openAssembler("arm64") };
const hex = (architecture, lines) => Buffer.from(assemblers[architecture].assemble(lines).code).toString("hex");

test("numbers are decimal unless they start with 0x", () => {
  expect(hex("x86_64", ["mov eax, 16", "mov eax, 0x10", "mov al, [rsp + 10]"])).toBe("b810000000b8100000008a44240a");
  expect(hex("arm64", ["mov x0, #16", "mov x0, #0x10"])).toBe("000280d2000280d2");
});

test("an AT&T file leaves later lines in Intel syntax", () => {
  assemblers.x86_64.assembleFile("movl $1, %eax");
  expect(hex("x86_64", ["mov ecx, 17"])).toBe("b911000000");
});

test("lines encoded together and one by one agree", async () => {
  const lines = ["mov x3, #9", "b 8", "ldr x1, [sp, #24]", "ldr x1, 8", "adr x2, 16", "mov x3, #9", "fmov d0, x7"];
  const together = (await openAssembler("arm64")).assemble(lines).code;
  expect(Buffer.from(together).toString("hex")).toBe(lines.map((line) => hex("arm64", [line])).join(""));
});

test("operands that agree in their low bits are different lines", () => {
  const numbers = [0, -1, 2 ** 30 - 1, 2 ** 30, -(2 ** 30), 2 ** 31, -(2 ** 31), 2 ** 32, 2 ** 32 - 1, 2 ** 40];
  const { code } = assemblers.x86_64.write((emit) => {
    for (const number of numbers) emit`movabs r11, ${number}`;
  });
  const operands = numbers.map((_, index) => Number(Buffer.from(code).readBigInt64LE(10 * index + 2)));
  expect(operands).toEqual(numbers);
});

test("code is not disturbed by what is assembled after it, however much", () => {
  const { code } = assemblers.x86_64.assemble(["push rbp", "mov eax, 1", "ret"]);
  for (const count of [1, 70_000, 1]) expect(hex("x86_64", Array(count).fill("nop"))).toBe("90".repeat(count));
  expect(Buffer.from(code).toString("hex")).toBe("55b801000000c3");
});

test("each line has an offset", () => {
  expect(assemblers.x86_64.assemble(["push rbp", ".La:", "mov eax, 1", "ret"]).offsets).toEqual([0, 1, 1, 6]);
});

test("a cached branch goes to wherever its label is this time", () => {
  expect(hex("x86_64", [".La:", "jne .La"])).toBe("0f85faffffff");
  expect(hex("x86_64", ["jne .La", "jmp .La", "nop", ".La:"])).toBe("0f8506000000e90100000090");
});

test.each(["b", "bl", "b.ne", "cbz x1,", "cbnz w2,", "tbz x3, #40,", "tbnz w4, #0,"])(
  "%s reaches a label",
  (branch) => {
    expect(hex("arm64", [`${branch} .La`, "nop", ".La:"])).toBe(hex("arm64", [`${branch} 8`, "nop"]));
    expect(hex("arm64", [".La:", "nop", `${branch} .La`])).toBe(hex("arm64", ["nop", `${branch} -4`]));
  },
);

test.each([
  ["x86_64", ["nop", "frob rax"], "line 2: unknown instruction: frob rax"],
  ["x86_64", ["jmp .Lnowhere"], "line 1: undefined label '.Lnowhere'"],
  ["x86_64", [".La:", ".La:"], "line 2: label defined twice"],
  ["x86_64", [".La:", "mov eax, .La"], "line 2: not a branch"],
  ["x86_64", [""], "line 1: not an instruction"],
  ["x86_64", ["nop", "mov rax, [rdi +", "ret"], "line 2: missing ']'"],
  ["arm64", ["nop", "ldr x0, [sp, #259]"], "line 2: invalid or out-of-range operand: ldr x0, [sp, #259]"],
  ["arm64", ["tbz x0, #0, .La", ...Array(8192).fill("nop"), ".La:"], "line 1: not a branch that can reach"],
])("an error names its line (%#)", (architecture, lines, message) => {
  expect(() => hex(architecture, lines)).toThrow(AssemblyError);
  expect(() => hex(architecture, lines)).toThrow(message);
});
