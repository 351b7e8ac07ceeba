// Reading text files of numbers. It works on bytes, since such a file may be longer than any string.
import { SpindriftError } from '../problem.ts';
import { decodeNames } from './text.ts';

const [LINE_FEED, RETURN, SPACE, MINUS, POINT, ZERO, BACKSLASH] = [10, 13, 32, 45, 46, 48, 92];
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const LONGEST_WORD = 4096;

/** A number as programs print it, or `undefined`. */
export function parseNumber(word: string): number | undefined {
  if (/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(word)) return Number(word);
  if (/^[-+]?inf(inity)?$/i.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
  return /^[-+]?(nan(\(\w*\))?|1\.#(IND|QNAN)\d*)$/i.test(word) ? NaN : undefined;
}

export class Words {
  at = 0;
  private wordStart = 0;

  /** `bytes` are UTF-8. */
  constructor(readonly bytes: Uint8Array) {}

  /** Passes blanks, and a line end that follows a backslash. Says whether the line has another word. */
  hasWord(): boolean {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte === LINE_FEED || byte === RETURN) return false;
      if (this.isContinued()) {
        this.at += bytes[this.at + 1] === RETURN && bytes[this.at + 2] === LINE_FEED ? 2 : 1;
      } else if (byte === 0xc2 && bytes[this.at + 1] === 0xa0) this.at++;
      else if (byte > SPACE) return true;
    }
    return false;
  }

  private isContinued(): boolean {
    const { bytes, at } = this;
    return bytes[at] === BACKSLASH && (bytes[at + 1] === LINE_FEED || bytes[at + 1] === RETURN);
  }

  /** Goes to the next word on any line. Says whether there is one. */
  seekWord(): boolean {
    while (!this.hasWord() && this.at < this.bytes.length) this.at++;
    return this.at < this.bytes.length;
  }

  /** Passes a character if it comes next. */
  accept(character: string): boolean {
    const isNext = this.bytes[this.at] === character.charCodeAt(0);
    if (isNext) this.at++;
    return isNext;
  }

  /** Empty at the end of a line. It also ends at any of `stops`. */
  word(stops = ''): string {
    const { bytes } = this;
    this.hasWord();
    this.wordStart = this.at;
    let word = '';
    let bits = 0;
    for (; bytes[this.at] > SPACE && word.length < LONGEST_WORD; this.at++) {
      const character = String.fromCharCode(bytes[this.at]);
      if (stops.includes(character) || (bytes[this.at] === 0xc2 && bytes[this.at + 1] === 0xa0)) break;
      if (this.isContinued()) break;
      word += character;
      bits |= bytes[this.at];
    }
    return bits < 128 ? word : decodeNames(bytes.subarray(this.wordStart, this.at));
  }

  skipLine(): void {
    const { bytes } = this;
    while (this.at < bytes.length && bytes[this.at] !== LINE_FEED && bytes[this.at] !== RETURN) this.at++;
  }

  restOfLine(): string {
    const start = this.at;
    this.skipLine();
    const line = this.bytes.subarray(start, Math.min(this.at, start + LONGEST_WORD));
    return decodeNames(line)
      .replace(/\p{Cc}/gu, ' ')
      .trim();
  }

  /** The next word of the line. Between blanks a comma can only be a decimal one. */
  number(stops = ''): number {
    const { bytes } = this;
    this.hasWord();
    // Up to 15 digits and their power of ten are exact, so one division rounds as `Number` would.
    let at = bytes[this.at] === MINUS ? this.at + 1 : this.at;
    let value = 0;
    let digits = 0;
    let beforePoint = -1;
    for (; ; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        value = 10 * value + digit;
        digits++;
      } else if (bytes[at] === POINT && beforePoint < 0) beforePoint = digits;
      else break;
    }
    if (
      digits > 0 &&
      digits <= 15 &&
      (!(bytes[at] > SPACE) || stops.includes(String.fromCharCode(bytes[at])))
    ) {
      if (beforePoint >= 0) value /= POWERS_OF_TEN[digits - beforePoint];
      this.wordStart = this.at;
      this.at = at;
      return bytes[this.wordStart] === MINUS ? -value : value;
    }
    const word = this.word(stops);
    const parsed = parseNumber(word.replace(/,(?=\d)/, '.'));
    if (parsed !== undefined) return parsed;
    if (word !== '') throw this.fault(`There should be a number here, not "${word.slice(0, 40)}".`);
    throw this.fault(
      this.seekWord() ? 'A number is missing here.' : 'The file is cut short: a number is missing.',
    );
  }

  /** An error at the last word that was read. */
  fault(message: string): SpindriftError {
    const { bytes, wordStart } = this;
    let [line, lineStart] = [1, 0];
    for (let at = 0; at < wordStart; at++) {
      if (bytes[at] !== LINE_FEED && (bytes[at] !== RETURN || bytes[at + 1] === LINE_FEED)) continue;
      line++;
      lineStart = at + 1;
    }
    return new SpindriftError(message, { line, column: wordStart - lineStart + 1 });
  }
}
