import type { Compilation } from "./conditions.js";
import type { Cursor } from "./cursor.js";
import { directiveAt, passDirectives } from "./directives.js";
import { MAX_UNREADABLE_DECLARATIONS } from "./limits.js";
import { type Reading, readDeclaration, readFunctionName } from "./read-declaration.js";
import { acceptModifier, atDeclarationKeyword, emptyHeader, type Header, readHeader } from "./read-header.js";
import { readAttribute } from "./read-type.js";
import { SyntaxProblem } from "./scanner.js";
import { skipStatement } from "./skip-expression.js";
import type { Declaration, UnreadableDeclaration } from "./syntax.js";

/** Reads the declarations of a file and of each type in it, and finds the next one after a syntax error. */
export class DeclarationListReader implements Reading {
  private unreadableCount = 0;

  constructor(
    readonly cursor: Cursor,
    readonly compilation: Compilation,
  ) {}

  readFile(): Declaration[] {
    const { cursor } = this;
    if (cursor.atSymbols("#!")) cursor.moveTo(cursor.lineEnd(cursor.start));
    return this.readList(undefined);
  }

  readMembers(): Declaration[] {
    const { cursor } = this;
    const { start, openConditions } = cursor;
    cursor.expect("{");
    cursor.enter();
    cursor.openConditions = undefined;
    const members = this.readList(start);
    cursor.openConditions = openConditions;
    cursor.leave();
    cursor.advance();
    return members;
  }

  /** `brace` is the position of the `{` that the list is in, if it is in one. */
  private readList(brace: number | undefined): Declaration[] {
    const { cursor } = this;
    const list: Declaration[] = [];
    while (!cursor.atEnd() && !(brace !== undefined && cursor.at("}"))) {
      if (directiveAt(cursor) !== undefined) this.readDirectives(list);
      else if (!cursor.accept(";")) this.readItem(list, brace === undefined);
    }
    if (brace !== undefined && cursor.atEnd()) throw cursor.refusal("this '{' is never closed", brace);
    if (cursor.openConditions) throw cursor.refusal("this #if has no #endif", cursor.openConditions.position);
    return list;
  }

  private readDirectives(list: Declaration[]): void {
    try {
      passDirectives(this.cursor, this.compilation);
    } catch (error) {
      list.push(this.unreadable(error, emptyHeader(this.cursor)));
    }
  }

  private readItem(list: Declaration[], topLevel: boolean): void {
    const { cursor, compilation } = this;
    const header = emptyHeader(cursor);
    const first = cursor.start;
    let resume = cursor.mark();
    try {
      readHeader(cursor, compilation, header);
      resume = cursor.mark();
      const mayBeStatement = topLevel && cursor.start === first && compilation.header === undefined;
      if (mayBeStatement && !atDeclarationKeyword(cursor) && !cursor.at("#") && skipStatement(cursor)) return;
      const declarations = readDeclaration(this, header);
      if (!atSeparator(cursor)) throw cursor.expected("the end of the declaration");
      for (const declaration of declarations) list.push(declaration);
    } catch (error) {
      const unreadable = this.unreadable(error, header);
      // A failure among the attributes may have passed directives, which must not be passed twice.
      const headerFailed = resume.previousEnd <= first && cursor.openConditions !== resume.openConditions;
      if (!headerFailed) cursor.rewind(resume);
      list.push({ ...unreadable, ...readIdentity(cursor) });
      cursor.tolerantly(() => skipToNextDeclaration(cursor, first, topLevel));
    }
  }

  private unreadable(error: unknown, header: Header): UnreadableDeclaration {
    if (!(error instanceof SyntaxProblem)) throw error;
    if (++this.unreadableCount > MAX_UNREADABLE_DECLARATIONS) {
      throw this.cursor.refusal(`more than ${MAX_UNREADABLE_DECLARATIONS} declarations cannot be read`, error.position);
    }
    return { kind: "unreadable", ...header, line: this.cursor.lineAt(error.position), reason: error.reason };
  }
}

function atSeparator(cursor: Cursor): boolean {
  if (cursor.startsLine || cursor.atEnd() || cursor.at(";") || cursor.at("}")) return true;
  return cursor.text[cursor.previousEnd - 1] === "}" || directiveAt(cursor) !== undefined;
}

/** Passes the keyword and the name of a declaration that failed, as far as it has them. */
function readIdentity(cursor: Cursor): { keyword?: string; name?: string } {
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
function skipToNextDeclaration(cursor: Cursor, failedAt: number, topLevel: boolean): void {
  while (!cursor.atEnd()) {
    if (cursor.start > failedAt) {
      if (cursor.at(";") || (cursor.at("}") && !topLevel) || directiveAt(cursor) !== undefined) return;
      const mayStart = cursor.startsLine || cursor.text[cursor.previousEnd - 1] === "}";
      if (mayStart && startsDeclaration(cursor)) return;
    }
    if (cursor.at("(") || cursor.at("[")) cursor.advance();
    else cursor.skip();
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
