import { HASH, wordEnd } from "./characters.js";
import { type Compilation, readCondition } from "./conditions.js";
import type { Cursor } from "./cursor.js";
import { SyntaxProblem } from "./scanner.js";

type Directive = "if" | "elseif" | "else" | "endif";

function directiveNamed(text: string, hash: number): Directive | undefined {
  const name = text.slice(hash + 1, wordEnd(text, hash + 1));
  return name === "if" || name === "elseif" || name === "else" || name === "endif" ? name : undefined;
}

export function directiveAt(cursor: Cursor): Directive | undefined {
  return cursor.at("#") ? directiveNamed(cursor.text, cursor.start) : undefined;
}

/**
 * Passes directives and inactive branches, up to the next active token.
 * A block whose condition cannot be evaluated is passed whole, and then reported.
 */
export function passDirectives(cursor: Cursor, compilation: Compilation): void {
  for (let directive = directiveAt(cursor); directive !== undefined; directive = directiveAt(cursor)) {
    const { start, openConditions } = cursor;
    if (directive === "if") {
      enterActiveBranch(cursor, compilation);
    } else if (openConditions === undefined) {
      cursor.moveTo(cursor.lineEnd(start));
      throw new SyntaxProblem(`#${directive} without #if`, start);
    } else {
      cursor.openConditions = openConditions.outer;
      skipRestOfBlock(cursor, openConditions.position);
    }
  }
}

/** Passes every branch of the `#if` at the cursor. */
export function skipConditionalBlock(cursor: Cursor): void {
  skipRestOfBlock(cursor, cursor.start);
}

function enterActiveBranch(cursor: Cursor, compilation: Compilation): void {
  const mark = cursor.mark();
  const position = cursor.start;
  try {
    for (let directive = directiveAt(cursor); ; directive = skipBranch(cursor, position)) {
      cursor.moveTo(wordEnd(cursor.text, cursor.end));
      if (directive === "endif") return;
      if (directive === "else" || readCondition(cursor, compilation)) break;
    }
    cursor.openConditions = { position, outer: cursor.openConditions };
  } catch (error) {
    if (error instanceof SyntaxProblem) {
      cursor.rewind(mark);
      skipConditionalBlock(cursor);
    }
    throw error;
  }
}

/** From one of a block's directives to just past its `#endif`. */
function skipRestOfBlock(cursor: Cursor, opening: number): void {
  for (let directive = directiveAt(cursor); ; directive = skipBranch(cursor, opening)) {
    cursor.moveTo(wordEnd(cursor.text, cursor.end));
    if (directive === "endif") return;
  }
}

/** Stops at the directive that ends the branch. An inactive branch need not parse, so nothing else is looked at. */
function skipBranch(cursor: Cursor, opening: number): Directive {
  return cursor.tolerantly(() => {
    const { text } = cursor;
    let depth = 0;
    for (let at = cursor.start; at < text.length; at = cursor.opaqueEnd(at)) {
      const directive = text.charCodeAt(at) === HASH ? directiveNamed(text, at) : undefined;
      if (directive === "if") depth++;
      else if (directive !== undefined && depth === 0) {
        cursor.moveTo(at);
        return directive;
      } else if (directive === "endif") depth--;
    }
    cursor.moveTo(text.length);
    throw missingEndif(opening);
  });
}

export function missingEndif(opening: number): SyntaxProblem {
  return new SyntaxProblem("this #if has no #endif", opening);
}
