import { findUnicornJs, loadUnicornJs, UNICORN_JS_PACKAGE } from "../setup/unicorn-js-module.js";
import { fetchUnicornLibrary, findUnicornLibrary } from "../setup/unicorn-library.js";
import { SetupError } from "../setup-error.js";
import { ENGINE_NAMES, type Engine, type EngineName } from "./engine.js";
import { nativeEngine } from "./native.js";
import { unicornJsEngine } from "./unicorn-js.js";

export async function openEngine(requested: EngineName | undefined): Promise<Engine> {
  switch (requested ?? engineFromEnvironment()) {
    case "native":
      return nativeEngine(findUnicornLibrary() ?? fetchUnicornLibrary());
    case "unicorn.js":
      return openUnicornJs();
    case undefined: {
      const library = findUnicornLibrary();
      if (library !== undefined) return nativeEngine(library);
      return findUnicornJs() === undefined ? nativeEngine(fetchUnicornLibrary()) : openUnicornJs();
    }
  }
}

function engineFromEnvironment(): EngineName | undefined {
  const value = process.env.SWIFTCALL_ENGINE;
  const name = ENGINE_NAMES.find((candidate) => candidate === value);
  if (value && name === undefined) {
    throw new SetupError(`SWIFTCALL_ENGINE is '${value}'; the engines are ${ENGINE_NAMES.join(" and ")}`);
  }
  return name;
}

async function openUnicornJs(): Promise<Engine> {
  const path = findUnicornJs();
  if (path === undefined) throw new SetupError(`unicorn.js is not installed. Run: npm install ${UNICORN_JS_PACKAGE}`);
  return unicornJsEngine(await loadUnicornJs(path));
}
