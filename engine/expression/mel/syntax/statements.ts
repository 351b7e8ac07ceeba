// Declarations, blocks and control flow.
import type { Cursor } from './cursor.ts';
import { parseExpression, parseItems, parseName, TYPE_NAME } from './expressions.ts';
import type { Case, Syntax } from './tree.ts';

function parseCondition(cursor: Cursor): Syntax {
  const condition = parseExpression(cursor);
  if (condition.kind === 'assign' && !condition.operator)
    cursor.script.warn(condition, 'This assigns. To compare, write ==.');
  return condition;
}

function inBrackets(cursor: Cursor): Syntax {
  cursor.expect('(');
  const condition = parseCondition(cursor);
  cursor.expect(')');
  return condition;
}

function parseDeclaration(cursor: Cursor): Syntax {
  const first = cursor.next();
  const isConstant = first.text === 'const';
  if (isConstant) cursor.accept('var');
  const name = parseName(cursor);
  cursor.declared.add(name.name);
  const size = cursor.accept('[') ? parseExpression(cursor) : undefined;
  if (size) cursor.expect(']');
  const declared = { kind: 'declare', name, isConstant, size } as const;
  if (!cursor.accept(':=', '=')) {
    if (cursor.accept('{')) cursor.expect('}');
    return { ...declared, ...cursor.from(first) };
  }
  const { token } = cursor;
  if (size && cursor.peek() === '[' && cursor.count(':', 0) > cursor.count('?', 0)) {
    cursor.next();
    const value = parseExpression(cursor);
    cursor.expect(':');
    const step = parseExpression(cursor);
    cursor.expect(']');
    return { ...declared, value, step, fills: true, ...cursor.from(first) };
  }
  // For a vector, {7} sets its first entry and [7] sets all.
  const isList = size !== undefined && cursor.accept('{');
  const value: Syntax = isList
    ? { kind: 'list', items: parseItems(cursor, '}'), ...cursor.from(token) }
    : parseExpression(cursor);
  return { ...declared, value, fills: !isList, ...cursor.from(first) };
}

function parseIf(cursor: Cursor): Syntax {
  const { token } = cursor;
  if (cursor.hasComma(1)) {
    cursor.next();
    cursor.expect('(');
    const [condition, body, otherwise, ...more] = parseItems(cursor, ')');
    if (more.length > 0 || !otherwise) cursor.script.fail(token, 'Write if(condition, value, otherwise).');
    return { kind: 'choice', cases: [{ condition, body }], otherwise, ...cursor.from(token) };
  }
  const cases: Case[] = [];
  while (cursor.accept('if')) {
    cases.push({ condition: inBrackets(cursor), body: parseStatement(cursor) });
    if (cursor.peek() === ';' && cursor.peek(1) === 'else') cursor.next();
    if (!cursor.accept('else')) return { kind: 'choice', cases, ...cursor.from(token) };
  }
  return { kind: 'choice', cases, otherwise: parseStatement(cursor), ...cursor.from(token) };
}

/** `switch` takes the first case that holds, and `[*]` every one. */
function parseSwitch(cursor: Cursor): Syntax {
  const token = cursor.next();
  const parseBody = (): Syntax => {
    cursor.expect(':');
    const body = parseStatement(cursor);
    cursor.accept(';');
    return body;
  };
  cursor.expect('{', 'Each case has its own condition, as in switch { case x < 1 : 0; default : 1; }.');
  const cases: Case[] = [];
  let otherwise: Syntax | undefined;
  while (!cursor.accept('}')) {
    if (cursor.accept('case')) cases.push({ condition: parseCondition(cursor), body: parseBody() });
    else if (token.text === 'switch' && !otherwise && cursor.accept('default')) otherwise = parseBody();
    else cursor.miss('"case" or "}"');
  }
  return { kind: 'choice', cases, otherwise, takesAll: token.text !== 'switch', ...cursor.from(token) };
}

/** For a statement that does not end where it should, as those of other languages do not. */
function adviceAfter(last: Syntax, cursor: Cursor): string {
  if (last.kind === 'declare' && cursor.peek() === ',')
    return 'Each variable has a var of its own, and a decimal point is a dot.';
  const isType = last.kind === 'name' && TYPE_NAME.test(last.name);
  return isType ? 'ME-L declares variables with var, as in var x := 1.' : '';
}

function parseFor(cursor: Cursor): Syntax {
  const token = cursor.next();
  const upTo = (closer: string, parse: (cursor: Cursor) => Syntax): Syntax | undefined => {
    const part = cursor.peek() === closer ? undefined : parse(cursor);
    cursor.expect(closer, part && adviceAfter(part, cursor));
    return part;
  };
  cursor.expect('(');
  const [setup, condition, step] = [
    upTo(';', parseStatement),
    upTo(';', parseCondition),
    upTo(')', parseExpression),
  ];
  const head = cursor.from(token);
  return { kind: 'loop', setup, condition, step, body: [parseStatement(cursor)], ...head };
}

function parseWhile(cursor: Cursor): Syntax {
  const token = cursor.next();
  const condition = inBrackets(cursor);
  const head = cursor.from(token);
  return { kind: 'loop', condition, body: [parseStatement(cursor)], ...head };
}

function parseRepeat(cursor: Cursor): Syntax {
  const head = cursor.from(cursor.next());
  const body = parseStatements(cursor, 'until');
  cursor.expect('until');
  return { kind: 'loop', body, until: inBrackets(cursor), ...head };
}

function parseJump(cursor: Cursor): Syntax {
  const token = cursor.next();
  const kind = token.text as 'break' | 'continue' | 'return';
  const statements = kind !== 'continue' && cursor.accept('[') ? parseItems(cursor, ']') : [];
  const value: Syntax | undefined =
    statements.length > 0 ? { kind: 'block', statements, ...cursor.from(token) } : undefined;
  return { kind, value, ...cursor.from(token) };
}

function parseSequence(cursor: Cursor): Syntax {
  const token = cursor.next();
  if (!cursor.accept('(', '{')) cursor.miss('"(" or "{"');
  const closer = cursor.previous.text === '(' ? ')' : '}';
  const statements: Syntax[] = [];
  do statements.push(parseStatement(cursor));
  while ((cursor.accept(',', ';') || cursor.previous.text === '}') && cursor.peek() !== closer);
  cursor.expect(closer);
  return { kind: 'block', statements, ...cursor.from(token) };
}

/** By their first token. Each may also stand in an expression. */
export const CONSTRUCTS: Record<string, (cursor: Cursor) => Syntax> = {
  if: parseIf,
  switch: parseSwitch,
  '[*]': parseSwitch,
  for: parseFor,
  while: parseWhile,
  repeat: parseRepeat,
  break: parseJump,
  continue: parseJump,
  return: parseJump,
  '~': parseSequence,
};

export function parseBlock(cursor: Cursor): Syntax {
  const token = cursor.next();
  const statements = cursor.nested(() => parseStatements(cursor, '}'));
  cursor.expect('}');
  return { kind: 'block', statements, ...cursor.from(token) };
}

export function parseStatement(cursor: Cursor): Syntax {
  const text = cursor.peek();
  if (text === 'var' || text === 'const') return parseDeclaration(cursor);
  if (text === '{' && !cursor.hasComma(0)) return parseBlock(cursor);
  // What follows a construct's closing brace is the next statement, even if it begins with a sign or a bracket.
  const standsAlone =
    Object.hasOwn(CONSTRUCTS, text) && text !== '~' && !(text === 'if' && cursor.hasComma(1));
  return standsAlone ? cursor.nested(() => CONSTRUCTS[text](cursor)) : parseExpression(cursor);
}

/** Adds to `statements` as it goes, so that a caller keeps those before a mistake. It stops at `closer`. */
export function parseStatements(cursor: Cursor, closer?: string, statements: Syntax[] = []): Syntax[] {
  const isDone = (): boolean => cursor.token.kind === 'end' || cursor.peek() === closer;
  while (!isDone()) {
    const isSeparated = statements.length === 0 || ['}', ';'].includes(cursor.previous.text);
    if (cursor.accept(';')) continue;
    if (!isSeparated) cursor.miss('";"', adviceAfter(statements[statements.length - 1], cursor));
    statements.push(parseStatement(cursor));
  }
  return statements;
}
