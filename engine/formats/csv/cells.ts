// The rows of a CSV file, and the numbers in its cells.
import { SpindriftError } from '../../problem.ts';
import { parseNumber } from '../words.ts';

export interface Row {
  line: number;
  cells: string[];
}

/** A blank stands for any run of blanks. */
export const DELIMITERS = ['\t', ';', ',', '|', ' '];

export function splitCells(text: string, delimiter: string): string[] {
  if (delimiter === ' ')
    return text
      .trim()
      .split(/\s+/)
      .map((cell) => cell.replaceAll('"', ''));
  if (!text.includes('"')) return text.split(delimiter).map((cell) => cell.trim());
  const cells = [''];
  text.split('"').forEach((piece, index, pieces) => {
    // Within quotes, two stand for one.
    if (piece === '' && index % 2 === 0 && index > 0 && index < pieces.length - 1)
      cells[cells.length - 1] += '"';
    const [first, ...rest] = index % 2 === 1 ? [piece] : piece.split(delimiter);
    cells[cells.length - 1] += first;
    for (const cell of rest) cells.push(cell);
  });
  return cells.map((cell) => cell.trim());
}

export const opensQuote = (text: string): boolean => text.includes('"') && text.split('"').length % 2 === 0;

/** From the line with this index on, leaving out empty rows and comments. A quoted cell may span lines. */
export function* rowsOf(lines: readonly string[], first: number, delimiter: string): Generator<Row> {
  for (let index = first; index < lines.length; index++) {
    const line = index + 1;
    let text = lines[index];
    // A row may begin with #N/A or #ff8800.
    if (/^#([ #]|$)/.test(text) || (text.startsWith('#') && !text.includes(delimiter))) continue;
    // A quote within a cell, as in 5", opens nothing.
    let isOpen = opensQuote(text) && (delimiter + text).includes(`${delimiter}"`);
    if (!isOpen && opensQuote(text)) text = text.replaceAll('"', '″');
    for (; isOpen; isOpen = !opensQuote(lines[index])) {
      if (++index === lines.length)
        throw new SpindriftError('A quote opens in this row, and never closes.', { line });
      text += `\n${lines[index]}`;
    }
    const cells = splitCells(text, delimiter);
    if (cells.some((cell) => cell !== '')) yield { line, cells };
  }
}

export type DecimalMark = '.' | ',';

const GROUPED = {
  '.': /^[-+]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/,
  ',': /^[-+]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/,
};

export function numberIn(cell: string, mark: DecimalMark): number | undefined {
  const plain = mark === '.' ? parseNumber(cell) : undefined;
  if (plain !== undefined) return plain;
  let text = cell.normalize('NFKC').replace(/^'/, '').replace('−', '-');
  if (GROUPED[mark].test(text)) text = text.replace(mark === '.' ? /[,'’\s]/g : /[.'’\s]/g, '');
  return mark === ',' && text.includes('.') ? undefined : parseNumber(text.replace(mark, '.'));
}

/** The first cell that is a number by only one of the marks settles it. 1,234 alone could be either. */
export function decimalMarkOf(rows: Iterable<Row>, columns: readonly number[]): DecimalMark {
  let doubt: SpindriftError | undefined;
  for (const { line, cells } of rows) {
    for (const column of columns) {
      const cell = cells[column] ?? '';
      if (!cell.includes('.') && !cell.includes(',')) continue;
      const [byPoint, byComma] = [numberIn(cell, '.'), numberIn(cell, ',')];
      if ((byPoint === undefined) !== (byComma === undefined)) return byPoint === undefined ? ',' : '.';
      if (byPoint === undefined || !cell.includes(',')) continue;
      doubt ??= new SpindriftError(
        `"${cell}" could be ${byComma} or ${byPoint}, and no other number settles it. Save the file with decimal points and no thousands separators.`,
        { line, column: column + 1 },
      );
    }
  }
  if (doubt) throw doubt;
  return '.';
}
