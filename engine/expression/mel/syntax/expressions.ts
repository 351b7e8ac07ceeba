// Operators and operands, with ExprTk's precedence.
import type { Span } from '../../script.ts';
import type { Cursor } from './cursor.ts';
import { CONSTRUCTS, parseBlock, parseStatement } from './statements.ts';
import type { Name, Of, Syntax } from './tree.ts';

/** They are no keywords: only after an operand are they operators. */
export const STRING_OPERATORS = ['in', 'like', 'ilike'];

/** From the loosest to the tightest. Signs and then `^` are tighter still. */
const LEVELS = [
  'or nor xor xnor | ||',
  'and nand & &&',
  STRING_OPERATORS.join(' '),
  '< <= > >= == != <>',
  '+ -',
  '* / %',
].map((level) => level.split(' '));
const ASSIGNMENTS = ['=', ':=', '+=', '-=', '*=', '/=', '%='];
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

export const KEYWORDS = (
  'var const if else switch case default for while repeat until break continue return ' +
  'and or not nand nor xor xnor'
).split(' ');

/** What other languages begin a declaration with. */
export const TYPE_NAME = /^(float|double|int|bool|string|vec\w*)$/;

export function parseName(cursor: Cursor): Name {
  if (cursor.token.kind !== 'word' || KEYWORDS.includes(cursor.peek())) cursor.miss('a name');
  const { text, start, end } = cursor.next();
  return { kind: 'name', name: text, start, end };
}

/** What follows an opening bracket, up to and with its closing one. */
export function parseItems(cursor: Cursor, closer: string): Syntax[] {
  const items: Syntax[] = [];
  if (cursor.accept(closer)) return items;
  do items.push(parseExpression(cursor));
  while (cursor.accept(','));
  if (cursor.peek() === ';' && cursor.peek(1) === closer) cursor.next();
  if (!cursor.accept(closer)) cursor.miss(`"," or "${closer}"`);
  return items;
}

function parseBrackets(cursor: Cursor): Syntax {
  if (cursor.peek() === '{' && !cursor.hasComma(0)) return parseBlock(cursor);
  const opener = cursor.next();
  if (cursor.peek() === CLOSERS[opener.text]) cursor.miss('a value');
  if (cursor.peek() === 'var') {
    const declaration = cursor.nested(() => parseStatement(cursor));
    cursor.accept(';');
    cursor.expect(CLOSERS[opener.text]);
    return declaration;
  }
  const items = parseItems(cursor, CLOSERS[opener.text]);
  return items.length === 1 ? items[0] : { kind: 'list', items, ...cursor.from(opener) };
}

function parsePrimary(cursor: Cursor): Syntax {
  const { token } = cursor;
  const text = cursor.peek();
  if (token.kind === 'number')
    return { kind: 'number', value: Number(token.text), ...cursor.from(cursor.next()) };
  if (token.kind === 'string') return { kind: 'string', text: token.text, ...cursor.from(cursor.next()) };
  if (Object.hasOwn(CLOSERS, text)) return parseBrackets(cursor);
  if (Object.hasOwn(CONSTRUCTS, text)) return CONSTRUCTS[text](cursor);
  if (token.kind !== 'word' || KEYWORDS.includes(text)) {
    const isCount = ['+', '-'].includes(cursor.peek(-1)) && cursor.peek(-1) === cursor.peek(-2);
    cursor.miss('a value', isCount ? 'ME-L counts with += 1 and -= 1.' : '');
  }
  const name = parseName(cursor);
  if (cursor.peek() !== '(' || cursor.isValue(name.name)) return name;
  cursor.next();
  return { kind: 'call', callee: name, args: parseItems(cursor, ')'), ...cursor.from(name) };
}

/** Any indices, sizes and ranges after an operand. */
function parseSubscripts(cursor: Cursor, target: Syntax, first: Span): Syntax {
  if (cursor.previous.kind === 'number' || !cursor.accept('[')) return target;
  const upTo = (...closers: string[]): Syntax | undefined =>
    closers.includes(cursor.peek()) ? undefined : parseExpression(cursor);
  const index = upTo(']', ':');
  const part = cursor.accept(':')
    ? ({ kind: 'range', from: index, to: upTo(']') } as const)
    : ({ kind: 'index', index } as const);
  cursor.expect(']');
  const whole = { ...part, target, ...cursor.from(first) };
  return cursor.nested(() => parseSubscripts(cursor, whole, first));
}

/**
 * Whether another operand follows with no operator, as in 2x or (a)(b). It must be on the same line, so that a
 * missing semicolon is still a mistake. A statement may follow a closing brace, so there it must touch.
 */
function isFactorNext(cursor: Cursor): boolean {
  const { token, previous, gap } = cursor;
  if (gap.includes('\n') || previous.kind === 'string' || (previous.text === '}' && gap !== '')) return false;
  if (token.kind === 'number') return previous.kind !== 'number';
  if (token.kind === 'symbol') return Object.hasOwn(CLOSERS, token.text);
  if (token.kind !== 'word' || STRING_OPERATORS.includes(token.text)) return false;
  if (TYPE_NAME.test(previous.text) && !cursor.isValue(previous.text)) return false;
  return (
    !KEYWORDS.includes(token.text) ||
    (previous.kind === 'number' && gap === '' && /^(if|not|switch)$/.test(token.text))
  );
}

function parseOperand(cursor: Cursor): Syntax {
  const { token } = cursor;
  // Like any function, not(a) ends at its bracket.
  const isCall = cursor.peek() === 'not' && cursor.peek(1) === '(';
  if (cursor.accept('-', '+', '!', 'not')) {
    const operand = cursor.nested(() => (isCall ? parsePrimary(cursor) : parseOperand(cursor)));
    return { kind: 'unary', operator: token.text, operand, ...cursor.from(token) };
  }
  const first = parseSubscripts(cursor, parsePrimary(cursor), token);
  if (!cursor.accept('^')) return first;
  const operand = cursor.nested(() => parseOperand(cursor));
  return { kind: 'chain', first, links: [{ operator: '^', operand }], ...cursor.from(token) };
}

function parseLevel(cursor: Cursor, level: number): Syntax {
  if (level === LEVELS.length) return parseOperand(cursor);
  const { token } = cursor;
  const first = parseLevel(cursor, level + 1);
  const links: Of<'chain'>['links'] = [];
  for (;;) {
    const isImplied = LEVELS[level].includes('*') && isFactorNext(cursor);
    if (!isImplied && !cursor.accept(...LEVELS[level])) break;
    links.push({ operator: isImplied ? '*' : cursor.previous.text, operand: parseLevel(cursor, level + 1) });
  }
  return links.length === 0 ? first : { kind: 'chain', first, links, ...cursor.from(token) };
}

export function parseExpression(cursor: Cursor): Syntax {
  return cursor.nested(() => {
    const { token } = cursor;
    const left = parseLevel(cursor, 0);
    if (cursor.accept('?')) {
      const body = parseExpression(cursor);
      cursor.expect(':');
      const otherwise = parseExpression(cursor);
      return { kind: 'choice', cases: [{ condition: left, body }], otherwise, ...cursor.from(token) };
    }
    if (cursor.accept('<=>')) {
      const callee: Name = { kind: 'name', name: 'swap', ...cursor.from(cursor.previous) };
      return { kind: 'call', callee, args: [left, parseLevel(cursor, 0)], ...cursor.from(token) };
    }
    if (!cursor.accept(...ASSIGNMENTS)) return left;
    const [sign] = cursor.previous.text;
    const operator = sign === '=' || sign === ':' ? undefined : sign;
    return { kind: 'assign', operator, target: left, value: parseExpression(cursor), ...cursor.from(token) };
  });
}
