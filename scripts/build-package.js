// Builds what the package ships. npm runs this before it packs, and when it installs from git.

import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { ensureDependencies, ROOT } from "./prepare-checkout.js";

ensureDependencies();
const { bundle } = await import("./bundle.js");
rmSync(join(ROOT, "dist"), { recursive: true, force: true });
await bundle(ROOT);
const tsc = join(ROOT, "node_modules", "typescript", "bin", "tsc");
execFileSync(process.execPath, [tsc, "--project", "scripts/tsconfig.types.json"], {
  cwd: ROOT,
  stdio: ["ignore", 2, 2],
});
