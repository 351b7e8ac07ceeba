import { SpindriftError } from '../problem.ts';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** A byte-order mark settles it. Without one, UTF-16 shows as a zero in one of the first two bytes. */
function detectEncoding(bytes: Uint8Array): Encoding {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (bytes.length >= 2 && first !== 0 && second === 0) return 'utf-16le';
  if (bytes.length >= 2 && first === 0 && second !== 0) return 'utf-16be';
  return 'utf-8';
}

/** The same text as UTF-8 with no byte-order mark. Bytes that are not UTF-16 are left as they are. */
export function asUtf8(bytes: Uint8Array): Uint8Array {
  const encoding = detectEncoding(bytes);
  if (encoding !== 'utf-8') return new TextEncoder().encode(new TextDecoder(encoding).decode(bytes));
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

/**
 * For text in which only names can be other than ASCII, so that a wrong guess at a code page changes no number.
 * A code page's letters are seldom sound UTF-8, so text in which at least half are is UTF-8 with stray bytes.
 */
export function decodeNames(bytes: Uint8Array, onGuess?: () => void): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    onGuess?.();
    const text = new TextDecoder().decode(bytes);
    let lead = 0;
    for (let at = 0; at < text.length; at++) if (text[at] > '\x7f') lead += text[at] === '\ufffd' ? -1 : 1;
    return lead >= 0 ? text : new TextDecoder('windows-1252').decode(bytes);
  }
}

/** The line and column, from 1, of an offset into a text. */
export function positionAt(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}

/** Decodes UTF-8 or UTF-16 and drops a byte-order mark. A legacy code page is ambiguous, so it is refused. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    throw new SpindriftError(
      `This is not valid ${encoding.toUpperCase()} text. If it is in a legacy code page, save it as UTF-8.`,
      positionAt(lenient, lenient.indexOf('\ufffd')),
    );
  }
}
