import type { Compilation } from "./conditions.js";
import type { Cursor } from "./cursor.js";
import { passDirectives } from "./directives.js";
import { DECLARATION_KEYWORDS, MODIFIER_ARGUMENTS, MODIFIERS } from "./keywords.js";
import { readAttribute } from "./read-type.js";
import type { Attribute } from "./syntax.js";

export interface Header {
  readonly attributes: Attribute[];
  readonly modifiers: string[];
  /** That of the keyword, once it is reached. */
  line: number;
}

export function emptyHeader(cursor: Cursor): Header {
  return { attributes: [], modifiers: [], line: cursor.lineAt(cursor.start) };
}

/** Fills `header` in place, so that a declaration that turns out unreadable keeps what was read. */
export function readHeader(cursor: Cursor, compilation: Compilation, header: Header): void {
  for (;;) {
    if (cursor.at("@")) {
      header.attributes.push(readAttribute(cursor, "declaration"));
      passDirectives(cursor, compilation);
      continue;
    }
    const modifier = acceptModifier(cursor);
    if (modifier === undefined) break;
    header.modifiers.push(modifier);
  }
  header.line = cursor.lineAt(cursor.start);
}

export function acceptModifier(cursor: Cursor): string | undefined {
  return MODIFIERS.has(cursor.token) ? cursor.attempt(readModifier) : undefined;
}

export function atDeclarationKeyword(cursor: Cursor): boolean {
  if (DECLARATION_KEYWORDS.has(cursor.token)) return true;
  return (cursor.at("actor") || cursor.at("macro")) && cursor.followedBy((next) => next.atName() && !next.startsLine);
}

/** Most modifiers are also ordinary names, and `class` is also a keyword: what follows decides. */
function readModifier(cursor: Cursor): string | undefined {
  let modifier = cursor.advance();
  if (cursor.accept("(")) {
    if (!MODIFIER_ARGUMENTS.has(cursor.token)) return undefined;
    modifier += `(${cursor.advance()})`;
    cursor.expect(")");
  }
  if (modifier !== "class") return cursor.kind === "word" || cursor.at("@") ? modifier : undefined;
  if (DECLARATION_KEYWORDS.has(cursor.token)) return cursor.startsLine ? undefined : modifier;
  const continuesHeader = (next: Cursor): boolean => (next.kind === "word" && !next.at("where")) || next.at("(");
  const modifies = MODIFIERS.has(cursor.token) && cursor.followedBy(continuesHeader);
  return modifies ? modifier : undefined;
}
