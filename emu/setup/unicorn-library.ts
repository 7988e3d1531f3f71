// Finds native Unicorn 2, or fetches it.

import { existsSync, readdirSync, readFileSync, realpathSync, renameSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import koffi, { type LibraryHandle } from "koffi";
import { SetupError } from "../setup-error.js";
import { cacheEntry, cacheFolder } from "./cache.js";
import { hasApt, unpackPackage, withApt } from "./debian-packages.js";
import { UNICORN_JS_PACKAGE } from "./unicorn-js-module.js";

const CACHE_ENTRY = `unicorn-${process.arch}`;
const LINUX_LIBRARY = "libunicorn.so.2";
const DEBIAN_PACKAGES = ["libunicorn2t64", "libunicorn2"];

const SYSTEM_LIBRARIES: Partial<Record<NodeJS.Platform, readonly string[]>> = {
  darwin: ["", "/opt/homebrew/lib/", "/usr/local/lib/", "/opt/local/lib/"].map((at) => `${at}libunicorn.2.dylib`),
  win32: ["unicorn.dll", "libunicorn.dll"],
};

/** By platform, or by an ID of os-release. */
const INSTALL_COMMANDS: Readonly<Record<string, string>> = {
  darwin: "brew install unicorn",
  win32: "pacman -S mingw-w64-ucrt-x86_64-unicorn (in MSYS2)",
  freebsd: "pkg install unicorn",
  debian: "sudo apt-get update && sudo apt-get install libunicorn-dev",
  fedora: "sudo dnf install unicorn",
  arch: "sudo pacman -S unicorn",
  alpine: "sudo apk add unicorn",
  suse: "sudo zypper install libunicorn2",
};

/** The library that SWIFTCALL_UNICORN names, else the system's, else one fetched earlier. */
export function findUnicornLibrary(): LibraryHandle | undefined {
  const named = process.env.SWIFTCALL_UNICORN;
  if (named) {
    const library = load(named);
    if (typeof library === "string") throw new SetupError(`SWIFTCALL_UNICORN names ${named}: ${library}`);
    return library;
  }
  const system = SYSTEM_LIBRARIES[process.platform] ?? [LINUX_LIBRARY, `/usr/local/lib/${LINUX_LIBRARY}`];
  for (const path of [...system, join(cacheFolder(), CACHE_ENTRY, LINUX_LIBRARY)]) {
    const library = load(path);
    if (typeof library !== "string") return library;
  }
  return undefined;
}

/** Unpacks the distribution's package into the user's cache, or says how to install Unicorn. */
export function fetchUnicornLibrary(): LibraryHandle {
  if (!hasApt()) throw missingUnicorn("Unicorn 2 is not installed.");
  let folder: string;
  try {
    folder = cacheEntry(CACHE_ENTRY, unpackUnicorn);
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    throw missingUnicorn(`Unicorn 2 is not installed, and fetching it failed: ${error.message}`);
  }
  const library = load(join(folder, LINUX_LIBRARY));
  if (typeof library === "string") throw missingUnicorn(`Delete ${folder}, whose Unicorn is unusable: ${library}`);
  return library;
}

function unpackUnicorn(folder: string): void {
  const tree = join(folder, "package");
  withApt({}, (apt) => {
    const name = DEBIAN_PACKAGES.find(apt.offers);
    if (name === undefined) throw new SetupError(`apt offers neither ${DEBIAN_PACKAGES.join(" nor ")}`);
    console.error(`swiftcall: Unicorn is not installed; unpacking ${name} into ${join(cacheFolder(), CACHE_ENTRY)}`);
    for (const file of apt.download([name])) unpackPackage(file, tree);
  });
  const files = readdirSync(tree, { recursive: true, encoding: "utf8" });
  const library = files.find((file) => basename(file) === LINUX_LIBRARY);
  if (library === undefined) throw new SetupError(`the package holds no ${LINUX_LIBRARY}`);
  renameSync(realpathSync(join(tree, library)), join(folder, LINUX_LIBRARY));
  rmSync(tree, { recursive: true });
}

/** The library, or why it cannot be used. */
function load(path: string): LibraryHandle | string {
  try {
    const library = koffi.load(path);
    const major = [0];
    library.func("uint uc_version(_Out_ uint *major, _Out_ uint *minor)")(major, [0]);
    return major[0] === 2 ? library : `it is Unicorn ${major[0]}, and version 2 is needed`;
  } catch (error) {
    return error instanceof Error ? error.message : String(error);
  }
}

function missingUnicorn(problem: string): SetupError {
  const command = [process.platform, ...distributionIds()].map((id) => INSTALL_COMMANDS[id]).find(Boolean);
  return new SetupError(
    [
      problem,
      `  Install it:                   ${command ?? "see https://www.unicorn-engine.org/download/"}`,
      `  or use the WebAssembly build: npm install ${UNICORN_JS_PACKAGE}`,
      "  or set SWIFTCALL_UNICORN to the path of the library.",
    ].join("\n"),
  );
}

function distributionIds(): readonly string[] {
  if (!existsSync("/etc/os-release")) return [];
  const fields = readFileSync("/etc/os-release", "utf8").matchAll(/^ID(?:_LIKE)?="?([^"\n]*)/gm);
  return [...fields].flatMap(([, ids = ""]) => ids.split(" "));
}
