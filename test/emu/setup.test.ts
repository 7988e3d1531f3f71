import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { openMachine } from "../../emu/machine.js";
import { cacheEntry, cacheFolder } from "../../emu/setup/cache.js";
import { hasApt, unpackPartOfPackage } from "../../emu/setup/debian-packages.js";
import { fetchUnicornLibrary } from "../../emu/setup/unicorn-library.js";
import { SetupError } from "../../emu/setup-error.js";

let folder = "";
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "swiftcall-setup-"));
  vi.stubEnv("XDG_CACHE_HOME", folder);
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
  rmSync(folder, { recursive: true });
});

const write = (name) => (entry) => writeFileSync(join(entry, name), "");

test("a cache entry is made once", () => {
  cacheEntry("tool", write("first"));
  expect(readdirSync(cacheEntry("tool", write("second")))).toEqual(["first"]);
});

test("of two makers of a cache entry, the first to finish wins", () => {
  const entry = cacheEntry("tool", (draft) => {
    write("slow")(draft);
    cacheEntry("tool", write("quick"));
  });
  expect(readdirSync(entry)).toEqual(["quick"]);
  expect(readdirSync(cacheFolder())).toEqual(["tool"]);
});

test("a failure leaves nothing in the cache", () => {
  expect(() => cacheEntry("tool", (draft) => mkdirSync(join(draft, "no", "parent")))).toThrow("ENOENT");
  expect(readdirSync(cacheFolder())).toEqual([]);
});

test("a draft that an archive has given an old date is not taken for an abandoned one", () => {
  const entry = cacheEntry("compiler", (draft) => {
    write("unpacked")(draft);
    utimesSync(draft, new Date("2020-01-01"), new Date("2020-01-01"));
    cacheEntry("emulator", write("library"));
  });
  expect(readdirSync(entry)).toEqual(["unpacked"]);
});

test("a draft that was left a day ago is removed", () => {
  mkdirSync(join(cacheFolder(), "compiler.partial-left"), { recursive: true });
  vi.setSystemTime(Date.now() + 24 * 60 * 60_000);
  cacheEntry("tool", write("file"));
  expect(readdirSync(cacheFolder())).toEqual(["tool"]);
});

test.runIf(hasApt())("a package that cannot be unpacked is reported with the reason", () => {
  mkdirSync(join(folder, "tree", "DEBIAN"), { recursive: true });
  writeFileSync(join(folder, "tree", "DEBIAN", "control"), "Package: empty\nVersion: 1\nArchitecture: all\n");
  execFileSync("dpkg-deb", ["--nocheck", "--build", "tree", "empty.deb"], { cwd: folder, stdio: "ignore" });
  expect(() => unpackPartOfPackage(join(folder, "empty.deb"), folder, ["./usr/bin/tool"])).toThrow("./usr/bin/tool");
});

test("without apt, the error offers every way to get an engine", () => {
  vi.stubEnv("PATH", folder);
  expect(fetchUnicornLibrary).toThrow(SetupError);
  expect(fetchUnicornLibrary).toThrow(/Install it: .*unicorn.*npm install @alexaltea\/unicorn-js.*SWIFTCALL_UNICORN/s);
});

test.each([
  ["SWIFTCALL_UNICORN", "native"],
  ["SWIFTCALL_UNICORN_JS", "unicorn.js"],
  ["SWIFTCALL_ENGINE", undefined],
])("a wrong %s is an error, not a reason to look elsewhere", async (variable, engine) => {
  vi.stubEnv(variable, join(folder, "missing"));
  const opening = openMachine("arm64", { engine });
  await expect(opening).rejects.toThrow(SetupError);
  await expect(opening).rejects.toThrow(variable);
});

test("some other module is not taken for unicorn.js", async () => {
  writeFileSync(join(folder, "other.cjs"), "module.exports = async () => ({});");
  vi.stubEnv("SWIFTCALL_UNICORN_JS", join(folder, "other.cjs"));
  await expect(openMachine("arm64", { engine: "unicorn.js" })).rejects.toThrow("not a usable unicorn.js");
});
