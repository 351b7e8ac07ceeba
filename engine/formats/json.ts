import { findNodeAtLocation, parseTree, printParseErrorCode, visit } from 'jsonc-parser';

import { LIMITS } from '../limits.ts';
import { SpindriftError } from '../problem.ts';
import { positionAt } from './text.ts';

/** A nested set is a list inside an object, and a value with keys adds a few levels more. */
const DEEPEST = 2 * LIMITS.nesting + 16;

const CAUSES: Record<string, string> = {
  InvalidNumberFormat: 'this is not a number',
  PropertyNameExpected: 'a name in double quotes should be here; look for a comma too many before it',
  ValueExpected: 'a value should be here; look for a comma too many before it',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing before this',
  CloseBraceExpected: 'a closing } is missing; the file may be cut short',
  CloseBracketExpected: 'a closing ] is missing; the file may be cut short',
  EndOfFileExpected: 'there is more text after the end',
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfString: 'this text has no closing quote',
  UnexpectedEndOfNumber: 'this number is cut short',
  InvalidUnicode: 'a \\u must be followed by four hexadecimal digits',
  InvalidEscapeCharacter: 'a backslash in text must be doubled; in a path, use / instead',
  InvalidCharacter: 'this text holds a tab or another control character',
};

function describeSymbol(symbol: string): string {
  if (/[\u2018\u2019\u201c\u201d']/.test(symbol)) return `${symbol} should use straight double quotes`;
  const invisible = /[^\x21-\x7e\p{L}\p{N}]/u.exec(symbol)?.[0];
  if (invisible === undefined) return `${symbol} is not a value; text goes in double quotes`;
  const code = invisible.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  const name = code === '00A0' ? 'a non-breaking space' : 'the character';
  return `${name} U+${code} cannot stand here`;
}

/** `JSON.parse`, but a fault has a line, a column and a cause, and a repeated key is a fault. */
export function parseJson(text: string): unknown {
  if (text.trim() === '') throw new SpindriftError('The file is empty.');
  const refuse = (message: string, offset: number): never => {
    throw new SpindriftError(message, positionAt(text, offset));
  };
  const open: Set<string>[] = [];
  const enter = (offset: number): void => {
    if (open.push(new Set()) > DEEPEST) refuse(`The file is nested more than ${DEEPEST} deep.`, offset);
  };
  const leave = (): void => void open.pop();
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty(name, offset) {
        const names = open[open.length - 1];
        if (names.has(name)) refuse(`"${name}" is given twice. Remove one of them.`, offset);
        if (name === '__proto__') refuse('"__proto__" cannot be used as a name.', offset);
        names.add(name);
      },
      onLiteralValue(value, offset) {
        if (value === Infinity || value === -Infinity) refuse('This number is too large.', offset);
      },
      onError(code, offset, length) {
        const symbol = text.slice(offset, offset + Math.min(length, 30));
        refuse(`Broken JSON: ${CAUSES[printParseErrorCode(code)] ?? describeSymbol(symbol)}.`, offset);
      },
    },
    { disallowComments: true },
  );
  return JSON.parse(text);
}

/** Makes a function that finds where the value at a path, or the nearest thing around it, stands in `text`. */
export function jsonLocator(text: string): (path: (string | number)[]) => { line: number; column: number } {
  const tree = parseTree(text)!;
  return (path) => {
    let found;
    for (let length = path.length; !found; length--) found = findNodeAtLocation(tree, path.slice(0, length));
    return positionAt(text, found.offset);
  };
}
