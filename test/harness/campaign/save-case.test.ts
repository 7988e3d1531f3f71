import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { saveCase } from "../../../harness/campaign/save-case.js";
import { scratchFolder } from "../../support/cli.js";

const blocked = join(scratchFolder(), "blocked");

test("a case that cannot be saved is printed", () => {
  writeFileSync(blocked, "");
  const printed = vi.spyOn(console, "error").mockImplementation(() => undefined);
  expect(saveCase(blocked, "leak", "func f()")).toBeUndefined();
  expect(printed).toHaveBeenCalledWith(expect.stringMatching(/cannot write it.*func f\(\)/s));
  printed.mockRestore();
});
