import {
  BACKTICK,
  isDigit,
  isSpace,
  isWordCharacter,
  NEWLINE,
  SLASH,
  SPACE,
  startsComment,
  wordEnd,
} from "./characters.js";
import { DECLARATION_KEYWORDS, MODIFIERS, RESERVED_WORDS } from "./keywords.js";
import { MAX_TOKENS } from "./limits.js";
import { Scanner, SyntaxProblem } from "./scanner.js";

/** A symbol is one character, so `>>` and `?>` need no splitting. A literal shows as its first character. */
export type TokenKind = "word" | "backticked" | "number" | "symbol" | "end";

export interface Mark {
  readonly previousEnd: number;
  readonly depth: number;
  readonly deepest: number;
  readonly openConditions: OpenCondition | undefined;
}

/** The `#if` blocks that the cursor is in, innermost first. */
export interface OpenCondition {
  readonly position: number;
  readonly outer: OpenCondition | undefined;
}

/** One token of lookahead over Swift text. */
export class Cursor extends Scanner {
  kind: TokenKind = "end";
  /** As written, so a back-ticked name never equals a keyword. */
  token = "";
  start = 0;
  end = 0;
  previousEnd = 0;
  startsLine = true;
  depth = 0;
  /** The depth of the deepest part of the type being read, which each suffix pushes one further down. */
  deepest = 0;
  openConditions: OpenCondition | undefined;
  private tokenCount = 0;

  constructor(text: string) {
    super(text);
    this.moveTo(0);
  }

  /** Reads the first token at or after `position`. */
  moveTo(position: number): void {
    const { text } = this;
    let at = position;
    let code = 0;
    this.previousEnd = position;
    this.startsLine = position === 0;
    while (at < text.length) {
      code = text.charCodeAt(at);
      if (code === SLASH && startsComment(text, at)) {
        const end = this.commentEnd(at);
        this.startsLine ||= text.slice(at, end).includes("\n");
        at = end;
      } else if (code === SPACE || isSpace(code)) {
        if (code === NEWLINE) this.startsLine = true;
        at++;
      } else break;
    }
    this.start = at;
    if (++this.tokenCount > MAX_TOKENS)
      throw this.refusal(`the file has more than the limit of ${MAX_TOKENS} tokens`, at);
    if (at >= text.length) {
      this.kind = "end";
      this.end = at;
    } else if (isWordCharacter(code)) {
      this.kind = isDigit(code) ? "number" : "word";
      this.end = wordEnd(text, at);
    } else {
      this.end = code === BACKTICK ? this.opaqueEnd(at) : at + 1;
      this.kind = this.end > at + 1 ? "backticked" : "symbol";
    }
    this.token = text.slice(at, this.end);
  }

  advance(): string {
    const { token } = this;
    this.moveTo(this.end);
    return token;
  }

  at(token: string): boolean {
    return this.token === token;
  }

  atEnd(): boolean {
    return this.kind === "end";
  }

  atName(): boolean {
    return this.kind === "word" || this.kind === "backticked";
  }

  /** For punctuation of several characters, such as `->`. */
  atSymbols(symbols: string): boolean {
    return this.text.startsWith(symbols, this.start);
  }

  /** Whether the token touches the one before it. */
  adjacent(): boolean {
    return this.start === this.previousEnd;
  }

  accept(token: string): boolean {
    if (this.token !== token) return false;
    this.moveTo(this.end);
    return true;
  }

  acceptSymbols(symbols: string): boolean {
    if (!this.atSymbols(symbols)) return false;
    this.moveTo(this.start + symbols.length);
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.expected(`'${token}'`);
  }

  /** A name where keywords are allowed too: a label, or a member after a dot. */
  anyName(what: string): string {
    if (!this.atName()) throw this.expected(what);
    return this.kind === "word" ? this.advance() : this.advance().slice(1, -1);
  }

  name(what: string): string {
    if (RESERVED_WORDS.has(this.token)) throw this.expected(what);
    return this.anyName(what);
  }

  /** When the text stops short, the fault is on the line that stopped, and not in the declaration after it. */
  expected(what: string): SyntaxProblem {
    const opensDeclaration = this.at("@") || MODIFIERS.has(this.token) || DECLARATION_KEYWORDS.has(this.token);
    const position = this.atEnd() || opensDeclaration ? this.previousEnd : this.start;
    return new SyntaxProblem(`expected ${what}, found ${this.describeToken()}`, position);
  }

  /** Passes one token, or a whole literal or bracketed group. */
  skip(): void {
    if (this.at("{")) this.moveTo(this.bracesEnd(this.start));
    else if (this.at("(") || this.at("[")) this.moveTo(this.bracketsEnd(this.start));
    else this.moveTo(this.kind === "symbol" ? this.opaqueEnd(this.start) : this.end);
  }

  /** Passes the parentheses at the cursor, and gives the text between them. */
  parenthesized(): string {
    const { start } = this;
    this.skip();
    return this.text.slice(start + 1, this.previousEnd - 1).trim();
  }

  /** Items up to and including `closer`, with commas between them and perhaps after the last. */
  list<T>(closer: string, item: (cursor: Cursor) => T): T[] {
    const items: T[] = [];
    while (!this.accept(closer)) {
      items.push(item(this));
      if (!this.accept(",") && !this.at(closer)) throw this.expected(`',' or '${closer}'`);
    }
    return items;
  }

  enter(): void {
    this.checkNesting(++this.depth, this.start);
    if (this.depth > this.deepest) this.deepest = this.depth;
  }

  leave(): void {
    this.depth--;
  }

  mark(): Mark {
    const { previousEnd, depth, deepest, openConditions } = this;
    return { previousEnd, depth, deepest, openConditions };
  }

  rewind(mark: Mark): void {
    this.reread(mark.previousEnd, this.start);
    this.depth = mark.depth;
    this.deepest = mark.deepest;
    this.openConditions = mark.openConditions;
    this.moveTo(mark.previousEnd);
  }

  /** Keeps what `read` consumed only if it gives an answer. */
  attempt<T>(read: (cursor: Cursor) => T | undefined): T | undefined {
    const mark = this.mark();
    try {
      const answer = read(this);
      if (answer !== undefined) return answer;
    } catch (error) {
      if (!(error instanceof SyntaxProblem)) throw error;
    }
    this.rewind(mark);
    return undefined;
  }

  /** Applies `test` after the current token, and comes back. */
  followedBy(test: (cursor: Cursor) => boolean): boolean {
    const mark = this.mark();
    this.advance();
    const answer = test(this);
    this.rewind(mark);
    return answer;
  }

  private describeToken(): string {
    if (this.atEnd()) return "the end of the text";
    const code = this.token.charCodeAt(0);
    if (code < SPACE || code === 0x7f) return `the character U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
    return this.token.length > 40 ? `'${this.token.slice(0, 40)}...'` : `'${this.token}'`;
  }
}
