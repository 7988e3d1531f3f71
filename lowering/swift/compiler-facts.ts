// What swiftc 6.0.3 answers to `#if`, with no flags but the target.

import { words } from "./keywords.js";
import type { BuildConditions } from "./syntax.js";

export const COMPILER_VERSION = "6.0.3";

export const FEATURES =
  words(`NoncopyableGenerics TypedThrows SendingArgsAndResults AssociatedTypeImplements IsolatedAny
  OptionalIsolatedParameters PrimaryAssociatedTypes2 ExpressionMacroDefaultArguments RetroactiveAttribute Macros`);

export const SWIFT_6_FEATURES = words(`StrictConcurrency`);

export const ATTRIBUTES = words(`frozen`);

const EVERYWHERE = words("Swift _Concurrency _StringProcessing Synchronization Observation Distributed RegexBuilder");
const ON_LINUX = new Set([...EVERYWHERE, "Glibc"]);
const ON_APPLE = new Set([...EVERYWHERE, "Darwin", "ObjectiveC"]);

export function importableModules(platform: BuildConditions["platform"]): ReadonlySet<string> {
  return platform === "apple" ? ON_APPLE : ON_LINUX;
}
