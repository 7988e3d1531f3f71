// The type of a variable that states none, where its initial value shows it without any name being looked up.

import type { Cursor } from "./cursor.js";
import { printType } from "./print-type.js";
import { namedType, readType } from "./read-type.js";
import { skipExpression } from "./skip-expression.js";
import type { TupleElementSyntax, TypeSyntax } from "./syntax.js";

export interface InitialValue {
  readonly type?: TypeSyntax;
  readonly initializerCall?: TypeSyntax;
}

const NUMBER =
  /-?(?:0x[\da-fA-F_]+(?<hex>(?:\.[\da-fA-F_]+)?[pP][-+]?\d[\d_]*)?|0[bo][\d_]+|\d[\d_]*(?<decimal>(?:\.\d[\d_]*)?(?:[eE][-+]?\d[\d_]*)?))/y;

export function readInitialValue(cursor: Cursor, infer: boolean): InitialValue {
  const mark = cursor.mark();
  skipExpression(cursor);
  if (!infer) return {};
  const end = cursor.previousEnd;
  const whole = (read: (cursor: Cursor) => TypeSyntax | undefined): TypeSyntax | undefined =>
    cursor.attempt(() => {
      const type = read(cursor);
      return cursor.previousEnd === end ? type : undefined;
    });
  cursor.rewind(mark);
  const type = whole(readLiteralType) ?? whole(readCoercedType);
  if (type !== undefined) return { type };
  const initializerCall = whole(readCalledType);
  cursor.moveTo(end);
  return initializerCall === undefined ? {} : { initializerCall };
}

/** The default type of a literal. */
function readLiteralType(cursor: Cursor): TypeSyntax {
  if (cursor.accept("true") || cursor.accept("false")) return namedType("Bool");
  if (cursor.at("(") || cursor.at("[")) {
    cursor.enter();
    const type = cursor.advance() === "(" ? readTupleLiteralType(cursor) : readCollectionLiteralType(cursor);
    cursor.leave();
    return type;
  }
  if (cursor.at('"') || cursor.at("#")) {
    const { start } = cursor;
    cursor.skip();
    if (/^#*"/.test(cursor.text.slice(start, cursor.previousEnd))) return namedType("String");
    throw cursor.expected("a literal");
  }
  NUMBER.lastIndex = cursor.start;
  const number = NUMBER.exec(cursor.text);
  if (number === null) throw cursor.expected("a literal");
  cursor.moveTo(NUMBER.lastIndex);
  return namedType(number.groups?.hex || number.groups?.decimal ? "Double" : "Int");
}

function readTupleLiteralType(cursor: Cursor): TypeSyntax {
  const elements = cursor.list(")", (): TupleElementSyntax => {
    if (!cursor.atName() || !cursor.followedBy((next) => next.at(":"))) return { type: readLiteralType(cursor) };
    const label = cursor.anyName("a label");
    cursor.advance();
    return { label, type: readLiteralType(cursor) };
  });
  const [only] = elements;
  return only !== undefined && elements.length === 1 ? only.type : { kind: "tuple", elements };
}

/** Elements of several types would take the type checker to unify. */
function readCollectionLiteralType(cursor: Cursor): TypeSyntax {
  const readEntryType = (): TypeSyntax => {
    const key = readLiteralType(cursor);
    return cursor.accept(":")
      ? { kind: "dictionary", key, value: readLiteralType(cursor) }
      : { kind: "array", element: key };
  };
  const type = readEntryType();
  let spelling: string | undefined;
  while (cursor.accept(",") && !cursor.at("]")) {
    spelling ??= printType(type);
    if (printType(readEntryType()) !== spelling) throw cursor.expected("elements of one type");
  }
  cursor.expect("]");
  return type;
}

/** `0 as UInt8`, `nil as Int?` or `[] as [Point]`. */
function readCoercedType(cursor: Cursor): TypeSyntax | undefined {
  if (cursor.attempt(readLiteralType) === undefined) cursor.skip();
  return cursor.accept("as") ? readType(cursor) : undefined;
}

function readCalledType(cursor: Cursor): TypeSyntax | undefined {
  if (!cursor.atName() && !cursor.at("[")) return undefined;
  const type = readType(cursor);
  if (!cursor.at("(")) return undefined;
  cursor.skip();
  return type.kind === "named" && type.name === "init" ? type.base : type;
}
