// Character classes of Swift's lexical grammar, over UTF-16 code units.

export const TAB = 0x09;
export const NEWLINE = 0x0a;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const OPEN_PAREN = 0x28;
export const CLOSE_PAREN = 0x29;
export const STAR = 0x2a;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const BACKTICK = 0x60;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;

function asciiTable(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 128 }, (_, code) => (pattern.test(String.fromCharCode(code)) ? 1 : 0));
}

const ASCII_WORD = asciiTable(/[\w$]/);
const ASCII_OPERATOR = asciiTable(/[-/=+!*%<>&|^~?]/);
const WIDE_SPACE = /[\u00a0\u2000-\u200a\u2028\u2029\u3000\ufeff]/;
const WIDE_OPERATOR =
  /[\u00a1-\u00a7\u00a9\u00ab\u00ac\u00ae\u00b0\u00b1\u00b6\u00bb\u00bf\u00d7\u00f7\u2016\u2017\u2020-\u2027\u2030-\u203e\u2041-\u2053\u2055-\u205e\u2190-\u23ff\u2500-\u2775\u2794-\u2bff\u2e00-\u2e7f\u3001-\u3003\u3008-\u3020\u3030]/;

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

export function isSpace(code: number): boolean {
  if (code < 128) return code === SPACE || (code >= TAB && code <= 0x0d);
  return WIDE_SPACE.test(String.fromCharCode(code));
}

export function isOperatorCharacter(code: number): boolean {
  return code < 128 ? ASCII_OPERATOR[code] === 1 : WIDE_OPERATOR.test(String.fromCharCode(code));
}

/** A character of a name or a number. The `NaN` past the end of a string is not one. */
export function isWordCharacter(code: number): boolean {
  if (code < 128) return ASCII_WORD[code] === 1;
  return code >= 128 && !isOperatorCharacter(code) && !isSpace(code);
}

export function wordEnd(text: string, start: number): number {
  let end = start;
  while (end < text.length && isWordCharacter(text.charCodeAt(end))) end++;
  return end;
}

/** Only an operator that begins with a dot may hold one, and a comment ends any operator. */
export function operatorEnd(text: string, start: number): number {
  const dotted = text.charCodeAt(start) === DOT;
  let end = start;
  for (; end < text.length; end++) {
    const code = text.charCodeAt(end);
    if (!(isOperatorCharacter(code) || (dotted && code === DOT)) || startsComment(text, end)) break;
  }
  return end;
}

export function startsComment(text: string, at: number): boolean {
  if (text.charCodeAt(at) !== SLASH) return false;
  const next = text.charCodeAt(at + 1);
  return next === SLASH || next === STAR;
}

export function isOperatorName(name: string): boolean {
  return name !== "" && operatorEnd(name, 0) === name.length;
}
