import { Tester } from "../../harness/campaign/tester.js";
import { parseSources } from "../../harness/cases/read-case.js";
import { subjectOf } from "../../harness/cases/subject.js";

/** Shared by the tests of one process, as opening a machine takes longer than most of them. */
export const tester = new Tester();

/** The last function that the Swift declares. */
export function subjectIn(swift, target, changes = {}) {
  return subjectOf({ ...parseSources(swift, "test.swift", target).at(-1), ...changes }, target);
}
