import type { Script, Span } from '../../script.ts';

export interface Token extends Span {
  /** A `fault` is text that is no token. Its `text` says why, and the parser reports it when it gets there. */
  kind: 'number' | 'string' | 'word' | 'symbol' | 'fault' | 'end';
  /** A word is in lower case, since case means nothing in ME-L. */
  text: string;
}

const SPACE = /\s+|(?:\/\/|#).*/y;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const WORD = /[a-z_]\w*(?:\.\w+)*|\$f\d\d\b/iy;
const STRING = /'(?:[^'\\\n]|\\.)*'/y;
/** Spaces may stand within most operators. */
const SYMBOL = /< *= *>|\[ *\* *\]|&&|\|\||< *>|[-+*/%:=<>!] *=|[-+*/%^<>=!&|?:;,()[\]{}~]/y;

export const NO_DOTS = 'ME-L has no dots between names. The parts of a vector are v[0], v[1] and v[2].';

const ESCAPES: Record<string, string> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  0: '\0',
};

function contentsOf(quoted: string): string {
  return quoted
    .slice(1, -1)
    .replace(/\\(0x[\da-f]{2}|.)/gi, (_, code: string) =>
      code.length > 1 ? String.fromCharCode(Number(code)) : (ESCAPES[code] ?? code),
    );
}

const ADVICE: Record<string, string> = {
  "'": "This string has no closing ' on its line.",
  '"': "ME-L's strings are in single quotes, as in 'heat', and its constants have none.",
  '\\': 'A backslash means nothing in ME-L. If it came with a line from a manual, delete it.',
  '.': NO_DOTS,
  '@': 'A name with @ is AX. In ME-L, a port named fog gives fog_in.',
};

function describeCharacter(text: string, at: number): string {
  const code = text.codePointAt(at)!;
  const character = String.fromCodePoint(code);
  const number = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  const shown = /\p{C}/u.test(character) ? number : `"${character}" (${number})`;
  return ADVICE[character] ?? `The character ${shown} means nothing in ME-L.`;
}

/** The last token is an `end` or a `fault`. */
export function tokenize({ text, written }: Script): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const [found] = pattern.exec(text) ?? [];
    at += found?.length ?? 0;
    return found;
  };
  while (at < text.length) {
    const start = at;
    const add = (kind: Token['kind'], found: string | undefined): boolean =>
      found !== undefined && tokens.push({ kind, text: found, start, end: Math.max(at, start + 1) }) > 0;
    if (take(SPACE)) continue;
    if (text.startsWith('/*', at)) {
      at = text.indexOf('*/', at + 2) + 2;
      if (at > start + 1) continue;
      add('fault', 'This comment has no closing */.');
      return tokens;
    }
    if (add('number', take(NUMBER))) continue;
    if (add('word', take(WORD)?.toLowerCase())) continue;
    if (add('string', take(STRING) && contentsOf(written.slice(start, at)))) continue;
    if (add('symbol', take(SYMBOL)?.replaceAll(' ', ''))) continue;
    add('fault', describeCharacter(text, at));
    return tokens;
  }
  const end = tokens.at(-1)?.end ?? 0;
  return [...tokens, { kind: 'end', text: '', start: end, end }];
}
