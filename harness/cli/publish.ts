import { replaceFile } from "../files.js";
import type { Report } from "../report/report.js";
import { exitStatus } from "../report/status.js";
import { formatSummary, junitOf } from "../report/summary.js";
import { printJson } from "../report/terminal.js";

export interface OutputFlags {
  readonly json?: boolean;
  readonly junit?: string;
}

/** Returns the exit status. */
export function publishReport(report: Report, { json, junit }: OutputFlags): number {
  if (json) printJson(report);
  else console.log(formatSummary(report));
  if (junit !== undefined) replaceFile(junit, junitOf(report));
  return exitStatus(report);
}
