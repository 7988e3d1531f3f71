import { parseSource, unreadableDeclarations } from "../../../lowering/swift/parse.js";
import { printDeclarations } from "../../../lowering/swift/print.js";

export const LINUX = { architecture: "x86_64", platform: "linux" };
export const APPLE = { architecture: "arm64", platform: "apple" };

export const seed = process.env.SWIFTCALL_SEED ? Number(process.env.SWIFTCALL_SEED) : undefined;

export function read(text, conditions = LINUX, path = "test.swift") {
  return parseSource(text, path, conditions).declarations;
}

export function reprint(text) {
  return printDeclarations(read(text));
}

export function problems(text) {
  return unreadableDeclarations(parseSource(text, "test.swift", LINUX)).map(({ line, reason }) => `${line}: ${reason}`);
}

/** The names in a file, such as `S{a !b} f`, where `!` marks what could not be read. */
export function outline(...source) {
  const list = (declarations) =>
    declarations
      .map(({ kind, name = "", members }) =>
        kind === "unreadable" ? `!${name}` : members ? `${name}{${list(members)}}` : name,
      )
      .join(" ");
  return list(read(...source));
}
