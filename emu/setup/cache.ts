import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { SetupError } from "../setup-error.js";

/** Where downloaded tools are kept. The folder may not exist yet. */
export function cacheFolder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "swiftcall");
}

/**
 * Returns the cache's folder `name`, which `fill` makes if it is missing. `fill` works in a private folder that is
 * then renamed, so nobody sees half an entry, and of several processes that race the first to finish wins.
 */
export function cacheEntry(name: string, fill: (folder: string) => void): string {
  const entry = join(cacheFolder(), name);
  if (existsSync(entry)) return entry;
  const draft = makeDraft(entry);
  try {
    fill(draft);
    renameSync(draft, entry);
  } catch (error) {
    if (!existsSync(entry)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return entry;
}

function makeDraft(entry: string): string {
  try {
    mkdirSync(cacheFolder(), { recursive: true });
    return mkdtempSync(`${entry}.partial-`);
  } catch (error) {
    throw new SetupError(`cannot write to ${cacheFolder()} (${error}); set XDG_CACHE_HOME to a writable folder`);
  }
}
