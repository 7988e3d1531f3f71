import { fetchUnicornLibrary, findUnicornLibrary } from "../setup/unicorn-library.js";
import { SetupError } from "../setup-error.js";
import type { Engine, EngineName } from "./engine.js";
import { nativeEngine } from "./native.js";

export async function openEngine(name: EngineName | undefined): Promise<Engine> {
  if (name === "unicorn.js") throw new SetupError("unicorn.js is not supported");
  return nativeEngine(findUnicornLibrary() ?? fetchUnicornLibrary());
}
