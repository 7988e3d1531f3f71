import { Refusal } from "../refusal.js";
import {
  BACKSLASH,
  BACKTICK,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CLOSE_PAREN,
  HASH,
  isSpace,
  NEWLINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  QUOTE,
  SLASH,
  STAR,
  startsComment,
} from "./characters.js";
import { MAX_NESTING, rereadingAllowance } from "./limits.js";

/** A syntax error that costs one declaration. It is not an `Error`, because a stack trace is slow to make. */
export class SyntaxProblem {
  constructor(
    readonly reason: string,
    readonly position: number,
  ) {}
}

/** Finds the end of comments, literals and bracketed text without making tokens. Lines end in `\n`. */
export class Scanner {
  /** Set while passing over text that is inactive or already reported, where an open quote is only a character. */
  tolerant = false;
  private unclosedComment: number | undefined;
  private allowance: number;
  private interpolations = 0;
  private line = 1;
  private lineStart = 0;
  private lineStop: number;
  private indentation = { line: 0, width: 0 };

  constructor(readonly text: string) {
    this.allowance = rereadingAllowance(text.length);
    this.lineStop = this.lineEnd(0);
  }

  /** Moves from the line last asked for, which is nearly always close. */
  lineAt(position: number): number {
    for (; position > this.lineStop && this.lineStop < this.text.length; this.line++) {
      this.lineStart = this.lineStop + 1;
      this.lineStop = this.lineEnd(this.lineStart);
    }
    for (; position < this.lineStart; this.line--) {
      this.lineStop = this.lineStart - 1;
      this.lineStart = this.lineStop === 0 ? 0 : this.text.lastIndexOf("\n", this.lineStop - 1) + 1;
    }
    return this.line;
  }

  lineEnd(position: number): number {
    const end = this.text.indexOf("\n", position);
    return end < 0 ? this.text.length : end;
  }

  /** The blanks that open the line. */
  indentationAt(position: number): number {
    this.lineAt(position);
    if (this.indentation.line !== this.line) {
      let end = this.lineStart;
      while (end < this.lineStop && isSpace(this.text.charCodeAt(end))) end++;
      this.indentation = { line: this.line, width: end - this.lineStart };
    }
    return this.indentation.width;
  }

  refusal(message: string, position: number): Refusal {
    return new Refusal(message, this.lineAt(position));
  }

  checkNesting(depth: number, position: number): void {
    if (depth > MAX_NESTING) throw this.refusal(`nesting is deeper than the limit of ${MAX_NESTING}`, position);
  }

  /** Accounts for text that was read to no purpose and will be read again. */
  reread(from: number, to: number): void {
    this.allowance -= to - from;
    if (this.allowance < 0) throw this.refusal("too many syntax errors to go on", from);
  }

  tolerantly<T>(action: () => T): T {
    const before = this.tolerant;
    this.tolerant = true;
    try {
      return action();
    } finally {
      this.tolerant = before;
    }
  }

  checkCommentsClosed(): void {
    if (this.unclosedComment !== undefined) throw new SyntaxProblem("unterminated comment", this.unclosedComment);
  }

  /** A comment that is never closed runs to the end of the text, where `checkCommentsClosed` reports it. */
  commentEnd(start: number): number {
    const { text } = this;
    if (text.charCodeAt(start + 1) === SLASH) return this.lineEnd(start);
    let depth = 0;
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === SLASH && text.charCodeAt(at + 1) === STAR) {
        depth++;
        at++;
      } else if (code === STAR && text.charCodeAt(at + 1) === SLASH) {
        at++;
        if (--depth === 0) return at + 1;
      }
    }
    this.unclosedComment = start;
    return text.length;
  }

  /** The end of the comment, literal or back-ticked name at `start`; failing that, of the character. */
  opaqueEnd(start: number): number {
    const { text } = this;
    switch (text.charCodeAt(start)) {
      case QUOTE:
        return this.stringEnd(start, 0);
      case SLASH:
        return startsComment(text, start) ? this.commentEnd(start) : this.bareRegexEnd(start);
      case BACKTICK:
        return this.backtickedEnd(start);
      case HASH: {
        let at = start;
        while (text.charCodeAt(at) === HASH) at++;
        if (text.charCodeAt(at) === QUOTE) return this.stringEnd(at, at - start);
        return text.charCodeAt(at) === SLASH ? this.extendedRegexEnd(at, at - start) : at;
      }
      default:
        return start + 1;
    }
  }

  /** Only braces are counted, so that a stray parenthesis in a body does no harm. */
  bracesEnd(start: number): number {
    const { text } = this;
    let depth = 0;
    for (let at = start; at < text.length; ) {
      const code = text.charCodeAt(at);
      if (code === OPEN_BRACE) depth++;
      else if (code === CLOSE_BRACE && --depth === 0) return at + 1;
      at = code === QUOTE || code === SLASH || code === HASH || code === BACKTICK ? this.opaqueEnd(at) : at + 1;
    }
    throw this.neverClosed(start, text.length);
  }

  /** The end of the `(...)` or `[...]` at `start`. */
  bracketsEnd(start: number): number {
    const { text } = this;
    const closers: number[] = [];
    let at = start;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (code === OPEN_PAREN || code === OPEN_BRACKET) {
        this.checkNesting(closers.push(code === OPEN_PAREN ? CLOSE_PAREN : CLOSE_BRACKET), at);
      } else if (code === CLOSE_PAREN || code === CLOSE_BRACKET || code === CLOSE_BRACE) {
        if (closers.pop() !== code) break;
        if (closers.length === 0) return at + 1;
      }
      at = code === OPEN_BRACE ? this.bracesEnd(at) : this.opaqueEnd(at);
    }
    throw this.neverClosed(start, at);
  }

  neverClosed(opener: number, reached: number): SyntaxProblem {
    this.reread(opener, reached);
    return new SyntaxProblem(`this '${this.text[opener]}' is never closed`, opener);
  }

  private backtickedEnd(start: number): number {
    for (let at = start + 1; at < this.text.length; at++) {
      const code = this.text.charCodeAt(at);
      if (code === NEWLINE) break;
      if (code === BACKTICK) return at === start + 1 ? at : at + 1;
    }
    return start + 1;
  }

  private stringEnd(quote: number, hashes: number): number {
    const { text } = this;
    const pounds = "#".repeat(hashes);
    // `#"""#` is a raw string of one quote.
    const multiline = text.startsWith('"""', quote) && (hashes === 0 || this.endsLine(quote + 3));
    const closer = (multiline ? '"""' : '"') + pounds;
    let at = quote + (multiline ? 3 : 1);
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (code === QUOTE && text.startsWith(closer, at)) return at + closer.length;
      if (code === NEWLINE && !multiline) break;
      at++;
      if (code !== BACKSLASH || !text.startsWith(pounds, at)) continue;
      at += hashes;
      if (text.charCodeAt(at) === OPEN_PAREN) at = this.interpolationEnd(at, multiline);
      else if (text.charCodeAt(at) !== NEWLINE) at++;
    }
    return this.unterminated("string", quote, at, multiline);
  }

  /** Stops short at the end of the line when a one-line string leaves the parenthesis open. */
  private interpolationEnd(start: number, multiline: boolean): number {
    const { text } = this;
    this.checkNesting(++this.interpolations, start);
    try {
      let depth = 0;
      let at = start;
      while (at < text.length) {
        const code = text.charCodeAt(at);
        if (code === NEWLINE && !multiline) break;
        if (code === OPEN_PAREN) depth++;
        else if (code === CLOSE_PAREN && --depth === 0) return at + 1;
        at = this.opaqueEnd(at);
      }
      return at;
    } finally {
      this.interpolations--;
    }
  }

  private extendedRegexEnd(slash: number, hashes: number): number {
    const { text } = this;
    const closer = `/${"#".repeat(hashes)}`;
    const multiline = this.endsLine(slash + 1);
    let at = slash + 1;
    for (; at < text.length && (multiline || text.charCodeAt(at) !== NEWLINE); at++) {
      if (text.charCodeAt(at) === BACKSLASH) at++;
      else if (text.startsWith(closer, at)) return at + closer.length;
    }
    return this.unterminated("regex", slash, at, multiline);
  }

  /** A slash opens a regex where an operand may start, if the line closes it with no space just inside either end. */
  private bareRegexEnd(start: number): number {
    const { text } = this;
    const before = text.slice(Math.max(0, start - 10), start);
    if (isSpace(text.charCodeAt(start + 1)) || !OPERAND_MAY_FOLLOW.test(before) || NAMES_OPERATOR.test(before)) {
      return start + 1;
    }
    let groups = 0;
    let classes = 0;
    for (let at = start + 1; at < text.length && groups >= 0; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) break;
      if (code === SLASH) {
        const spaced = isSpace(text.charCodeAt(at - 1)) && text.charCodeAt(at - 2) !== BACKSLASH;
        return spaced || startsComment(text, at) ? start + 1 : at + 1;
      }
      if (code === BACKSLASH) at++;
      else if (code === OPEN_BRACKET) classes++;
      else if (code === CLOSE_BRACKET && classes > 0) classes--;
      else if (code === OPEN_PAREN && classes === 0) groups++;
      else if (code === CLOSE_PAREN && classes === 0) groups--;
    }
    return start + 1;
  }

  private endsLine(position: number): boolean {
    let at = position;
    while (this.text.charCodeAt(at) !== NEWLINE && isSpace(this.text.charCodeAt(at))) at++;
    return this.text.charCodeAt(at) === NEWLINE;
  }

  private unterminated(literal: string, start: number, reached: number, multiline: boolean): number {
    this.reread(start, reached);
    if (this.tolerant) return multiline ? this.text.length : start + 1;
    throw new SyntaxProblem(`unterminated ${literal} literal`, start);
  }
}

const OPERAND_MAY_FOLLOW = /(?:^|[\s([{,;:])!?$/;
const NAMES_OPERATOR = /\b(?:func|operator)\s+$/;
