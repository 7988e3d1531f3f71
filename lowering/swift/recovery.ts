// After a syntax error: what the declaration was, and where the next one starts.

import type { Compilation } from "./conditions.js";
import type { Cursor } from "./cursor.js";
import { directiveAt, passDirectives } from "./directives.js";
import { readFunctionName } from "./read-declaration.js";
import { acceptModifier, atDeclarationKeyword } from "./read-header.js";
import { readAttribute } from "./read-type.js";

/** Passes the keyword and the name of a declaration that failed, as far as it has them. */
export function readIdentity(cursor: Cursor): { keyword?: string; name?: string } {
  if (cursor.at("#") && directiveAt(cursor) === undefined) {
    const name = cursor.attempt(() => (cursor.accept("#") && cursor.adjacent() ? cursor.anyName("a name") : undefined));
    return name === undefined ? {} : { name: `#${name}` };
  }
  if (!atDeclarationKeyword(cursor)) return {};
  const keyword = cursor.advance();
  if (keyword === "init" || keyword === "subscript") return { keyword, name: keyword };
  const named = !cursor.startsLine && (keyword === "func" || cursor.atName());
  const name = named ? cursor.attempt(readFunctionName) : undefined;
  return name === undefined ? { keyword } : { keyword, name };
}

/** Parentheses may be what is wrong, so only braces are trusted to pair up. */
export function skipToNextDeclaration(
  cursor: Cursor,
  compilation: Compilation,
  failedAt: number,
  topLevel: boolean,
): void {
  cursor.tolerantly(() => {
    while (!cursor.atEnd()) {
      if (cursor.start > failedAt) {
        if (cursor.at(";") || (cursor.at("}") && !topLevel) || directiveAt(cursor) !== undefined) return;
        const mayStart = cursor.startsLine || cursor.text[cursor.previousEnd - 1] === "}";
        if (mayStart && startsDeclaration(cursor)) return;
      }
      if (!cursor.at("{")) {
        skipToken(cursor);
      } else if (cursor.attempt(skipBraces) === undefined) {
        skipIndentedLines(cursor, compilation, cursor.indentationAt(failedAt));
        return;
      }
    }
  });
}

function skipBraces(cursor: Cursor): true {
  cursor.skip();
  return true;
}

function skipToken(cursor: Cursor): void {
  if (cursor.at("(") || cursor.at("[") || cursor.at("{")) cursor.advance();
  else cursor.skip();
}

/** Where a brace is never closed, only indentation tells what was meant to be inside it. */
function skipIndentedLines(cursor: Cursor, compilation: Compilation, outerIndentation: number): void {
  cursor.advance();
  for (passDirectives(cursor, compilation); !cursor.atEnd(); passDirectives(cursor, compilation)) {
    const isOutside = cursor.startsLine && cursor.indentationAt(cursor.start) <= outerIndentation;
    if (isOutside && startsDeclaration(cursor)) return;
    skipToken(cursor);
  }
}

function startsDeclaration(cursor: Cursor): boolean {
  if (cursor.at("#")) return cursor.followedBy((next) => next.adjacent() && next.atName());
  const mark = cursor.mark();
  const starts = cursor.attempt(() => {
    while (cursor.at("@") ? readAttribute(cursor, "declaration") : acceptModifier(cursor));
    if (directiveAt(cursor) !== undefined) return true;
    // A keyword may also be a parameter's label.
    return atDeclarationKeyword(cursor) && !cursor.followedBy((next) => next.at(":"));
  });
  cursor.rewind(mark);
  return starts === true;
}
