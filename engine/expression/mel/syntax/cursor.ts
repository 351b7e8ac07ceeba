import { LIMITS } from '../../../limits.ts';
import type { Script, Span } from '../../script.ts';
import { tokenize, type Token } from './tokens.ts';

const DEPTHS = new Map([...'([{)]}'].map((bracket, index) => [bracket, index < 3 ? 1 : -1]));

/** A place among a script's tokens. */
export class Cursor {
  readonly tokens: readonly Token[];
  /** The variables so far, in any scope. */
  readonly declared = new Set<string>();
  private at = 0;
  private depth = 0;

  /** `isFunction` is `undefined` for a name that is not built in. */
  constructor(
    readonly script: Script,
    private readonly isFunction: (name: string) => boolean | undefined = () => true,
  ) {
    this.tokens = tokenize(script);
  }

  get token(): Token {
    const token = this.tokens[this.at];
    return token.kind === 'fault' ? this.script.fail(token, token.text) : token;
  }

  get previous(): Token {
    return this.tokens[this.at - 1];
  }

  /** The next word or symbol, or one further on. Any other token gives an empty text. */
  peek(ahead = 0): string {
    const token: Token | undefined = ahead === 0 ? this.token : this.tokens[this.at + ahead];
    return token?.kind === 'word' || token?.kind === 'symbol' ? token.text : '';
  }

  /** Whether a bracket after this name is a factor, as in x(y + 1), and not a call's. */
  isValue(name: string): boolean {
    return !(this.isFunction(name) ?? !this.declared.has(name));
  }

  /** What stands between the last token and the next. */
  get gap(): string {
    return this.script.text.slice(this.previous.end, this.token.start);
  }

  /** How many of a symbol the brackets that open this many tokens on hold, outside any others. It stops at `most`. */
  count(symbol: string, first: number, most = Infinity): number {
    let found = 0;
    for (let ahead = first, depth = 0; this.at + ahead < this.tokens.length && found < most; ahead++) {
      const text = this.peek(ahead);
      if (text === symbol && depth === 1) found++;
      depth += DEPTHS.get(text) ?? 0;
      if (depth <= 0) break;
    }
    return found;
  }

  hasComma(first: number): boolean {
    return this.count(',', first, 1) > 0;
  }

  next(): Token {
    const { token } = this;
    this.at++;
    return token;
  }

  accept(...texts: string[]): boolean {
    const isThere = texts.includes(this.peek());
    if (isThere) this.at++;
    return isThere;
  }

  expect(text: string, advice = ''): void {
    if (!this.accept(text)) this.miss(`"${text}"`, advice);
  }

  miss(what: string, advice = ''): never {
    const { token, script } = this;
    const found =
      token.kind === 'end' ? 'the script ends' : `found "${script.text.slice(token.start, token.end)}"`;
    // What is missing at the end of a line is shown there, and not on the next.
    const last = this.at > 0 ? this.previous.end : token.start;
    const span = script.text.slice(last, token.start).includes('\n') ? { start: last, end: last } : token;
    return script.fail(span, `Expected ${what}, but ${found}. ${advice}`.trim());
  }

  /** From a token to the last one that was taken. */
  from({ start }: Span): Span {
    return { start, end: this.previous.end };
  }

  nested<T>(read: () => T): T {
    if (++this.depth > LIMITS.scriptNesting)
      this.script.fail(
        this.token,
        `This is nested more than ${LIMITS.scriptNesting} deep. Use variables for its parts.`,
      );
    const result = read();
    this.depth--;
    return result;
  }
}
