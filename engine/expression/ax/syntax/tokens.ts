import type { Script, Span } from '../../script.ts';
import { OUTDATED, SYNONYMS, TYPES, type TypeName } from '../types.ts';
import type { Literal } from './tree.ts';

export type Token = Span & { text: string } & (
    | { kind: 'symbol' | 'name' | 'end' }
    | { kind: 'type'; type: TypeName }
    | { kind: 'literal'; literal: Literal }
  );

export const KEYWORDS = ['if', 'else', 'for', 'while', 'do', 'return', 'break', 'continue'];

const RESERVED = new Set(
  (
    'byte case char class const def default enum extern flt flt16 flt32 flt64 friend function half inline int8 int16 ' +
    'private protected signed sizeof static struct switch template this typedef uniform union unsigned until virtual void'
  ).split(' '),
);

/** The short ways to give a type before `@` or `$`. */
const PREFIXES = new Map<string, TypeName>(
  Object.entries({ f: 'float', i: 'int32', v: 'vec3f', s: 'string', int16: 'int16', 3: 'mat3f', 4: 'mat4f' }),
);

const TYPE_WORDS = new Map<string, TypeName>([
  ...Object.keys(TYPES).map((name) => [name, name] as [string, TypeName]),
  ...Object.entries({ ...SYNONYMS, ...OUTDATED }),
]);

/** Its groups are a blank, a prefix, a real, a whole number, a word and a symbol. Names would make it twice as slow. */
const PATTERN = new RegExp(
  [
    /(\s+|\/\/.*|\/\*[^]*?\*\/)/,
    /([fivs](?=[@$])|(?:int16|3|4)(?=@))/,
    /((?:(?:\d+\.\d*|\.\d+)(?:[eE][-+]?\d+)?|\d+[eE][-+]?\d+)f?)/,
    /(\d+[ls]?)/,
    /([A-Za-z_]\w*)/,
    /"/,
    /(\.[xyzrgb]\b|\+\+|--|&&|\|\||(?:<<|>>|[-+*%&|^=!<>]|\/(?!\*))=?|[~?:;,@$()[\]{}])/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'y',
);

function realOf(script: Script, span: Span, text: string): Literal {
  const type = text.endsWith('f') ? 'float' : 'double';
  const value = type === 'float' ? Math.fround(parseFloat(text)) : parseFloat(text);
  if (value === Infinity) script.warn(span, `This is too large for a ${type}, and becomes infinity.`);
  if (value === 0 && /^[^eE]*[1-9]/.test(text))
    script.warn(span, `This is too small for a ${type}, and becomes 0.`);
  return { kind: 'Value', ...span, type, value };
}

function wholeOf(script: Script, span: Span, text: string): Literal {
  const digits = text.replace(/^0+(?=\d)|[ls]$/g, '');
  if (digits.length > 20 || BigInt(digits) >= 2n ** 64n)
    script.fail(span, 'This is too large for a whole number. End it with .0 to make it a double.');
  if (text.endsWith('s')) script.warn(span, 'The suffix s is outdated. Leave it out.');
  return { kind: 'Value', ...span, type: text.endsWith('l') ? 'int64' : 'int32', value: BigInt(digits) };
}

/** A backslash keeps the next character from ending the string, and stays in it. Only a curly quote ends what one began. */
function stringAt(script: Script, start: number): Literal {
  const text = script.written[start] === '"' ? script.written : script.text;
  let end = start + 1;
  while (end < text.length && text[end] !== '"' && text[end] !== '\n') end += text[end] === '\\' ? 2 : 1;
  if (text[end] !== '"') script.fail({ start, end: start + 1 }, 'This string has no closing " on its line.');
  return { kind: 'Value', start, end: end + 1, type: 'string', value: script.written.slice(start + 1, end) };
}

function wordOf(script: Script, span: Span, text: string): Token {
  const type = TYPE_WORDS.get(text);
  if (RESERVED.has(text)) script.fail(span, `"${text}" is a word that AX reserves. Use another name.`);
  if (Object.hasOwn(OUTDATED, text)) script.warn(span, `The type ${text} is outdated. Write ${type}.`);
  if (type) return { ...span, text, kind: 'type', type };
  if (text !== 'true' && text !== 'false')
    return { start: span.start, end: span.end, text, kind: KEYWORDS.includes(text) ? 'symbol' : 'name' };
  return {
    ...span,
    text,
    kind: 'literal',
    literal: { kind: 'Value', ...span, type: 'bool', value: text === 'true' },
  };
}

function strayMessage(rest: string): string {
  if (rest.startsWith('/*')) return 'This comment has no closing */.';
  if (rest.startsWith("'")) return "AX's strings take double quotes.";
  if (rest.startsWith('.')) return 'A component is .x, .y, .z, .r, .g or .b. For any other, use [ ].';
  const code = rest.codePointAt(0)!;
  const shown = /^\P{C}/u.test(rest) ? `"${String.fromCodePoint(code)}" ` : '';
  return `The character ${shown}(U+${code.toString(16).toUpperCase().padStart(4, '0')}) means nothing in AX.`;
}

export function tokensOf(script: Script): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < script.text.length;) {
    PATTERN.lastIndex = start;
    const match = PATTERN.exec(script.text);
    if (!match)
      return script.fail({ start, end: start + 1 }, strayMessage(script.text.slice(start, start + 2)));
    const [text, blank, prefix, real, whole, word, symbol] = match;
    const span = { start, end: start + text.length };
    if (prefix) tokens.push({ ...span, text, kind: 'type', type: PREFIXES.get(text)! });
    else if (word) tokens.push(wordOf(script, span, text));
    else if (symbol) tokens.push({ start, end: span.end, text, kind: 'symbol' });
    else if (!blank) {
      const literal = real || whole ? (real ? realOf : wholeOf)(script, span, text) : stringAt(script, start);
      span.end = literal.end;
      tokens.push({ ...span, text: script.text.slice(start, span.end), kind: 'literal', literal });
    }
    start = span.end;
  }
  const end = tokens.at(-1)?.end ?? 0;
  return [...tokens, { start: end, end, text: '', kind: 'end' }];
}

/** The type that a word gives to an `@` or a `$`. A short one must touch it. */
export function typeBefore(word: string, touches: boolean): TypeName | undefined {
  return TYPE_WORDS.get(word) ?? (touches ? PREFIXES.get(word) : undefined);
}
