// The sums that a number field takes, such as "2*pi" and "1,5 / 3".
import { suggest } from '../../../engine/suggest.ts';

const LONGEST = 500;

const CONSTANTS = new Map(Object.entries({ pi: Math.PI, π: Math.PI, tau: 2 * Math.PI, e: Math.E }));

/** Each takes one argument, which leaves the comma free to be a decimal point. Angles are in degrees. */
const FUNCTIONS = new Map(
  Object.entries<(value: number) => number>({
    sqrt: Math.sqrt,
    abs: Math.abs,
    round: Math.round,
    floor: Math.floor,
    ceil: Math.ceil,
    exp: Math.exp,
    log: Math.log,
    sin: (degrees) => Math.sin((degrees * Math.PI) / 180),
    cos: (degrees) => Math.cos((degrees * Math.PI) / 180),
    tan: (degrees) => Math.tan((degrees * Math.PI) / 180),
  }),
);

const TOKEN = /[\d.,]+(?:e[+-]?\d+)?|\p{L}+|\*\*|\S/gu;
const SYNONYMS: Record<string, string> = { '−': '-', '×': '*', '÷': '/', '**': '^' };

class Reader {
  constructor(private readonly tokens: string[]) {}

  whole(): number {
    const value = this.sum();
    if (this.tokens.length > 0) throw new Error(`"${this.tokens[0]}" cannot stand here.`);
    return value;
  }

  private take(...wanted: string[]): string | undefined {
    return wanted.includes(this.tokens[0]) ? this.tokens.shift() : undefined;
  }

  private sum(): number {
    let value = this.product();
    for (let sign = this.take('+', '-'); sign; sign = this.take('+', '-')) {
      value += sign === '+' ? this.product() : -this.product();
    }
    return value;
  }

  private product(): number {
    let value = this.signed();
    for (let sign = this.take('*', '/'); sign; sign = this.take('*', '/')) {
      value = sign === '*' ? value * this.signed() : value / this.signed();
    }
    return value;
  }

  private signed(): number {
    if (this.take('-')) return -this.signed();
    if (this.take('+')) return this.signed();
    const base = this.atom();
    return this.take('^') ? base ** this.signed() : base;
  }

  private atom(): number {
    const token = this.tokens.shift();
    if (token === undefined) throw new Error('A number is missing.');
    if (token === '(') {
      const value = this.sum();
      if (!this.take(')')) throw new Error('A closing bracket is missing.');
      return value;
    }
    if (/^[\d.,]/.test(token)) {
      const value = Number(token.replace(',', '.'));
      if (Number.isNaN(value)) throw new Error(`"${token}" is not a number. Use one decimal point or comma.`);
      return value;
    }
    const value = CONSTANTS.get(token) ?? FUNCTIONS.get(token)?.(this.atom());
    if (value !== undefined) return value;
    const advice = suggest(token, [...CONSTANTS.keys(), ...FUNCTIONS.keys()]);
    throw new Error(
      /\p{L}/u.test(token) ? `"${token}" is not known. ${advice}` : `"${token}" cannot stand here.`,
    );
  }
}

/** Throws the cause if the text is no sum or has no finite value. The field's own unit may follow it. */
export function evaluateSum(text: string, unit = ''): number {
  if (text.length > LONGEST) throw new Error(`A sum may be at most ${LONGEST} characters long.`);
  const trimmed = text.trim().toLowerCase();
  const withoutUnit = trimmed.slice(0, trimmed.length - unit.length);
  const hasUnit = trimmed.endsWith(unit.toLowerCase()) && /[\d\s)]$/.test(withoutUnit);
  const tokens = (hasUnit ? withoutUnit : trimmed).match(TOKEN) ?? [];
  const value = new Reader(
    tokens.map((token) => (Object.hasOwn(SYNONYMS, token) ? SYNONYMS[token] : token)),
  ).whole();
  if (!Number.isFinite(value)) throw new Error('That has no finite value.');
  return value + 0;
}
