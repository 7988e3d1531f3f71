import { expect, test } from "vitest";
import { describeLocation, locationsOf } from "../../../lowering/placement/placement.js";
import { inputOf } from "../foreign/inputs.js";

test.each([
  ["x86_64-linux", "-> (Float16, Float16, Float16, Float)", "xmm0 xmm1 xmm2 xmm3"],
  ["x86_64-linux", "-> (Float, Float, Float, Float16)", "rax"],
  ["x86_64-linux", "-> (Int, Float, Float, Float16)", "rax xmm0 xmm1 xmm2"],
  ["x86_64-linux", "async -> (Float, Float, Float, Float16)", "xmm0 xmm1 xmm2 xmm3"],
  ["arm64-linux", "-> (Float, Float, Float, Float16)", "v0 v1 v2 v3"],
])("on %s, func f() %s uses %s", (target, signature, expected) => {
  const { results } = inputOf(`func f() ${signature}`, target).placement;
  expect(results.flatMap(locationsOf).map(describeLocation).join(" ")).toBe(expected);
});
