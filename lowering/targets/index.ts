import { Refusal } from "../refusal.js";
import { ARM64_APPLE, ARM64_LINUX } from "./arm64.js";
import type { Target } from "./target.js";
import { X86_64_APPLE, X86_64_LINUX } from "./x86_64.js";

export const TARGETS: readonly Target[] = [X86_64_LINUX, ARM64_LINUX, X86_64_APPLE, ARM64_APPLE];

const ARCHITECTURES: Record<Target["architecture"], RegExp> = {
  x86_64: /^(x86_64h?|amd64)-/,
  arm64: /^(arm64e?|aarch64)-/,
};

const PLATFORMS: Record<Target["platform"], RegExp> = {
  linux: /^[^-]+(-[^-]+)?-linux(-(gnu|musl))?$/,
  apple: /^[^-]+-apple(-(darwin|macosx?|ios|tvos|watchos|xros|visionos)[\d.]*(-(simulator|macabi))?)?$/,
};

/** Accepts a target's name or a triple. */
export function targetNamed(name: string): Target {
  const found = TARGETS.find(
    ({ architecture, platform }) => ARCHITECTURES[architecture].test(name) && PLATFORMS[platform].test(name),
  );
  if (found) return found;
  throw new Refusal(`unknown target '${name}': the targets are ${TARGETS.map((target) => target.name).join(", ")}`);
}
