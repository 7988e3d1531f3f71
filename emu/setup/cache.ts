import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { SetupError } from "../setup-error.js";

const DRAFT_MARK = ".partial-";
const LONGEST_FILL = 6 * 60 * 60_000;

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
    removeAbandonedDrafts();
    return mkdtempSync(entry + DRAFT_MARK);
  } catch (error) {
    throw new SetupError(`cannot write to ${cacheFolder()} (${error}); set XDG_CACHE_HOME to a writable folder`);
  }
}

/** A process that is killed while it fills a draft leaves it behind, and a compiler's is large. */
function removeAbandonedDrafts(): void {
  for (const name of readdirSync(cacheFolder()).filter((name) => name.includes(DRAFT_MARK))) {
    const draft = join(cacheFolder(), name);
    // Not the time of modification, which unpacking sets back to the archive's.
    const changed = statSync(draft, { throwIfNoEntry: false })?.ctimeMs ?? Date.now();
    if (Date.now() - changed > LONGEST_FILL) rmSync(draft, { recursive: true, force: true });
  }
}
