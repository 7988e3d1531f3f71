import type { Target } from "../../lowering/targets/target.js";
import { type Module, resolveModule } from "../../lowering/types/module.js";
import { VOCABULARY } from "../generate/vocabulary.js";
import type { Source } from "./case.js";

/** The name of the module that holds a case's declarations. */
export const CASE_MODULE = "Case";

type Declarations = Pick<Source, "declarations" | "libraryEvolution">;

const bases = new Map<Target, Module>();

/** Cases that share their declarations come one after another. */
let latest: (Declarations & { readonly target: Target; readonly module: Module }) | undefined;

export function moduleOf({ declarations, libraryEvolution }: Declarations, target: Target): Module {
  if (
    latest?.declarations !== declarations ||
    latest.libraryEvolution !== libraryEvolution ||
    latest.target !== target
  ) {
    const source = { declarations, libraryEvolution };
    latest = { ...source, target, module: overVocabulary(source, target) ?? resolved(source, target) };
  }
  return latest.module;
}

export function forgetLatestModule(): void {
  latest = undefined;
}

/** Generated cases all start with the same declarations, and so share the work on those and on the standard library. */
function overVocabulary({ declarations, libraryEvolution }: Declarations, target: Target): Module | undefined {
  if (!libraryEvolution || VOCABULARY.some((shared, index) => declarations[index] !== shared)) return undefined;
  const base = bases.get(target) ?? resolved({ declarations: VOCABULARY, libraryEvolution }, target);
  bases.set(target, base);
  return base.withLayer(declarations.slice(VOCABULARY.length));
}

function resolved({ declarations, libraryEvolution }: Declarations, target: Target): Module {
  const files = [{ path: `${CASE_MODULE}.swift`, declarations }];
  return resolveModule({ name: CASE_MODULE, files, libraryEvolution }, { conditions: target });
}
