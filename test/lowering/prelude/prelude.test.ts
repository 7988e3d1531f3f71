import { expect, test } from "vitest";
import { preludeModules } from "../../../lowering/prelude/prelude.js";
import { fieldsOf, LINUX, moduleOf, typeIn } from "../types/resolving.js";

test("every declaration in it resolves", () => {
  const entities = preludeModules(LINUX).flatMap(({ topLevel, members }) =>
    [topLevel, ...members.values()].flatMap((names) => [...names.values()].flat()),
  );
  expect(entities.filter(({ role }) => role === "unreadable")).toEqual([]);
  for (const entity of entities) {
    if (entity.role === "alias") entity.underlying();
    if (entity.role === "protocol") entity.obligations();
    if (entity.role === "nominal") [entity.declaredType().fields(), entity.declaredType().cases()].flat();
  }
  expect(entities.length).toBeGreaterThan(400);
});

test("a vector is stored through its lane type", () => {
  const module = moduleOf("");
  expect(fieldsOf(module, "SIMD3<Float>")).toEqual(["_storage: Float.SIMD4Storage"]);
  expect(fieldsOf(module, "Float.SIMD4Storage")).toEqual(["_value: Builtin.Vec4xFPIEEE32"]);
  expect(typeIn(module, "Int8.SIMD2Storage").declaration.alignment).toBe(2);
});

test("Float80 exists on x86-64 only", () => {
  expect(fieldsOf("", "Float80")).toEqual(["_value: Builtin.FPIEEE80"]);
  const arm = moduleOf("", { conditions: { architecture: "arm64", platform: "apple" } });
  expect(() => typeIn(arm, "Float80")).toThrow("unknown type 'Float80'");
  expect(typeIn(arm, "CLongDouble")).toBe(typeIn(arm, "Double"));
});
