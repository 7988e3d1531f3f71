#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, CommanderError } from "commander";
import { packageRoot } from "../files.js";
import { EXIT } from "../report/status.js";
import { plainText, printJson } from "../report/terminal.js";
import { isUserError } from "../user-error.js";
import * as check from "./check.js";
import * as corpus from "./corpus.js";
import * as diff from "./diff.js";
import * as explain from "./explain.js";
import * as fuzz from "./fuzz.js";
import * as installCompilers from "./install-compilers.js";
import * as merge from "./merge.js";
import * as replay from "./replay.js";

const COMMANDS = [fuzz, replay, corpus, explain, check, diff, merge, installCompilers];

const { version, description } = JSON.parse(readFileSync(join(packageRoot(), "package.json"), "utf8"));
const program = new Command("swiftcall").description(description).version(version).exitOverride();
program.configureOutput({ outputError: (text, write) => write(plainText(text).replace(/^error:/, "swiftcall:")) });
for (const command of COMMANDS) command.register(program);

// A reader that has had enough, such as `head`, is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const given = process.argv.slice(2);
try {
  await program.parseAsync(withCommand(given), { from: "user" });
} catch (error) {
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.conforms : EXIT.badInput;
  if (isUserError(error)) {
    console.error(`swiftcall: ${plainText(error.message)}`);
    if (given.includes("--json")) printJson({ error: error.message });
  } else if (!(error instanceof CommanderError))
    console.error("swiftcall: this is a fault in swiftcall itself.", error);
}

/** With no command, a short fuzz. */
function withCommand(words: readonly string[]): readonly string[] {
  const [first = "-"] = words;
  return first.startsWith("-") && !/^(-h|--help|-V|--version)$/.test(first)
    ? ["fuzz", "--runs", "500", ...words]
    : words;
}
