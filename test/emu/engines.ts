import { ENGINE_NAMES } from "../../emu/machine.js";
import { findUnicornJs } from "../../emu/setup/unicorn-js-module.js";
import { findUnicornLibrary } from "../../emu/setup/unicorn-library.js";

/** Native Unicorn is fetched when there is no engine at all, so one of the two always runs. */
function isPresent(engine) {
  const hasUnicornJs = findUnicornJs() !== undefined;
  return engine === "unicorn.js" ? hasUnicornJs : !hasUnicornJs || findUnicornLibrary() !== undefined;
}

export const engines = ENGINE_NAMES.map((name) => ({ name, present: isPresent(name) }));
