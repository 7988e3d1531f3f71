import type { ForeignDeclaration, Problem } from "./declaration.js";
import { clangProblems } from "./validate-clang.js";
import { dotnetProblems } from "./validate-dotnet.js";

export type Dialect = "clang" | "dotnet";

/** All that is wrong with a declaration. Its compiler or runtime rejects it exactly when one problem is an error. */
export function validateForeignDeclaration(declaration: ForeignDeclaration, dialect: Dialect): Problem[] {
  switch (dialect) {
    case "clang":
      return [...clangProblems(declaration)];
    case "dotnet":
      return [...dotnetProblems(declaration)];
  }
}
