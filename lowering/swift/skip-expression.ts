// Finds where an expression or a statement ends. Brackets are passed whole, so only the outermost level is looked at.

import { isSpace, operatorEnd } from "./characters.js";
import type { Cursor } from "./cursor.js";
import { directiveAt, skipConditionalBlock } from "./directives.js";
import { BLOCK_STATEMENTS, DECLARATION_KEYWORDS, RESERVED_WORDS } from "./keywords.js";
import { readAttribute, readGenericArguments, readType } from "./read-type.js";

const PREFIX_WORDS = new Set(["await", "unsafe", "consume", "copy", "each", "repeat", "any"]);
const CONDITION_KEYWORDS = new Set(["let", "var", "case"]);
const OPERAND_KEYWORDS = new Set(["true", "false", "nil", "self", "super"]);

/** Says whether the expression calls or assigns, which is what tells a statement from stray words. */
export function skipExpression(cursor: Cursor): boolean {
  let acts = false;
  for (;;) {
    skipOperand(cursor);
    acts = skipSuffixes(cursor) || acts;
    while (cursor.accept("as") || cursor.accept("is")) {
      if (cursor.adjacent() && (cursor.at("?") || cursor.at("!"))) cursor.advance();
      readType(cursor);
    }
    const operator = cursor.at(":") ? ":" : operatorAt(cursor);
    if (operator === "" || operator === "->") return acts;
    acts ||= /^(?![=!<>]=)[^=]*=$/.test(operator);
    cursor.moveTo(cursor.start + operator.length);
  }
}

/** Passes a statement of a script, if that is clearly what is at the cursor. */
export function skipStatement(cursor: Cursor): boolean {
  const skipped = cursor.attempt(() => {
    if (cursor.atName() && cursor.followedBy((next) => next.accept(":") && BLOCK_STATEMENTS.has(next.token))) {
      cursor.advance();
      cursor.advance();
    }
    if (BLOCK_STATEMENTS.has(cursor.token)) skipBlockStatement(cursor);
    else if (cursor.accept("throw") || cursor.at("try") || cursor.at("await")) skipExpression(cursor);
    else if (!skipExpression(cursor)) return undefined;
    return cursor.startsLine || cursor.atEnd() || cursor.at(";") ? true : undefined;
  });
  return skipped === true;
}

function operatorAt(cursor: Cursor): string {
  return cursor.kind === "symbol" ? cursor.text.slice(cursor.start, operatorEnd(cursor.text, cursor.start)) : "";
}

function skipBlockStatement(cursor: Cursor): void {
  const repeats = cursor.at("repeat");
  do skipClause(cursor);
  while (cursor.at("else") || cursor.at("catch"));
  if (repeats && cursor.accept("while")) skipExpression(cursor);
}

/** A keyword, any conditions, and a block. */
function skipClause(cursor: Cursor): void {
  const takesList = cursor.advance() !== "switch";
  const hasConditions = !cursor.at("{");
  // What follows on the same line shows that the braces were a closure in a condition.
  const conditionsGoOn = (): boolean =>
    !cursor.startsLine && (cursor.at("{") || cursor.at(".") || cursor.at("where") || (takesList && cursor.at(",")));
  do {
    while (!cursor.at("{")) {
      const declares =
        cursor.startsLine && DECLARATION_KEYWORDS.has(cursor.token) && !CONDITION_KEYWORDS.has(cursor.token);
      if (declares || cursor.atEnd() || cursor.at("}")) throw cursor.expected("'{'");
      cursor.skip();
    }
    cursor.skip();
  } while (hasConditions && conditionsGoOn());
}

function skipOperand(cursor: Cursor): void {
  for (;;) {
    const operator = operatorAt(cursor);
    if (cursor.accept("try")) {
      if (cursor.adjacent() && (cursor.at("?") || cursor.at("!"))) cursor.advance();
    } else if (PREFIX_WORDS.has(cursor.token) && cursor.followedBy((next) => next.atName() && !next.startsLine)) {
      cursor.advance();
    } else if (cursor.at("\\")) {
      cursor.advance();
    } else if (cursor.atSymbols("<#")) {
      skipEditorPlaceholder(cursor);
      return;
    } else if (operator === "" || (cursor.at("/") && cursor.opaqueEnd(cursor.start) > cursor.end)) {
      break;
    } else {
      cursor.moveTo(cursor.start + operator.length);
      // An operator alone is a function, as in `by: (T, T) -> Bool = <`.
      if (cursor.at(",") || cursor.at(")")) return;
      if (operator === "." && cursor.atName()) {
        cursor.advance();
        return;
      }
    }
  }
  skipPrimary(cursor);
}

function skipEditorPlaceholder(cursor: Cursor): void {
  cursor.acceptSymbols("<#");
  while (!cursor.acceptSymbols("#>")) {
    if (cursor.startsLine || cursor.atEnd()) throw cursor.expected("'#>'");
    cursor.advance();
  }
}

function skipPrimary(cursor: Cursor): void {
  if (cursor.at("if") || cursor.at("switch") || cursor.at("do")) {
    skipBlockStatement(cursor);
    return;
  }
  const { token, start } = cursor;
  const valid =
    cursor.kind === "symbol"
      ? '([{"#/'.includes(token) && directiveAt(cursor) === undefined
      : !cursor.atEnd() && (!RESERVED_WORDS.has(token) || OPERAND_KEYWORDS.has(token));
  if (!valid) throw cursor.expected("an expression");
  cursor.skip();
  if (token === "#" && cursor.previousEnd === start + 1) cursor.anyName("a macro's name");
}

/** Says whether there was a call. */
function skipSuffixes(cursor: Cursor): boolean {
  let calls = false;
  for (;;) {
    const operator = operatorAt(cursor);
    if (cursor.at("{") ? !startsObservers(cursor) : !cursor.startsLine && (cursor.at("(") || cursor.at("["))) {
      calls ||= !cursor.at("[");
      cursor.skip();
    } else if (operator === "." || cursor.atSymbols("::")) {
      cursor.moveTo(cursor.start + (operator === "." ? 1 : 2));
      if (cursor.kind === "symbol" || cursor.atEnd()) throw cursor.expected("a member's name");
      cursor.advance();
    } else if (operator !== "" && cursor.adjacent()) {
      if (cursor.at("<") && cursor.attempt(readGenericArguments) !== undefined) continue;
      const end = cursor.start + operator.length;
      const after = cursor.text.charAt(end);
      const postfix = /^[?!]+$/.test(operator) && after !== "" && "([".includes(after);
      if (!postfix && !isSpace(after.charCodeAt(0)) && !".,;)]}".includes(after)) return calls;
      cursor.moveTo(end);
    } else if (startsConditionalMember(cursor)) {
      skipConditionalBlock(cursor);
    } else if (!cursor.startsLine && cursor.atName() && cursor.followedBy((next) => next.accept(":") && next.at("{"))) {
      cursor.advance();
      cursor.advance();
    } else return calls;
  }
}

function startsObservers(cursor: Cursor): boolean {
  return cursor.followedBy(() => {
    while (cursor.at("@") && cursor.attempt(() => readAttribute(cursor, "declaration")) !== undefined);
    return cursor.at("willSet") || cursor.at("didSet");
  });
}

/** An `#if` whose first branch goes on with `.member`. */
function startsConditionalMember(cursor: Cursor): boolean {
  if (directiveAt(cursor) !== "if") return false;
  return cursor.followedBy(() => {
    cursor.moveTo(cursor.lineEnd(cursor.start));
    return cursor.at(".");
  });
}
