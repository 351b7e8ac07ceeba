import { counted } from '../../count.ts';
import { LIMITS } from '../../limits.ts';
import { SpindriftError } from '../../problem.ts';
import { findBuiltIn, joinColumns, tableFrom, type Attribute } from '../attributes.ts';
import type { Contents, Reading } from '../format.ts';
import { Growing } from '../growing.ts';
import { checkTableSize } from '../particle-table.ts';
import { asUtf8, decodeNames } from '../text.ts';
import {
  decimalMarkOf,
  DELIMITERS,
  numberIn,
  opensQuote,
  rowsOf,
  splitCells,
  type DecimalMark,
  type Row,
} from './cells.ts';

/** How far down the header may be, under titles and notes. */
const MOST_TITLE_LINES = 100;
/** Decoded at a time, since a file may be longer than any string. */
const PIECE_BYTES = 2 ** 24;

interface Layout {
  delimiter: string;
  /** The index of the first line after the header. */
  first: number;
  names: string[];
  /** The columns that are parts of built-in channels. */
  known: number[];
}

function linesOf(bytes: Uint8Array, onGuess: () => void): string[] {
  const pieces: string[][] = [];
  // A last NUL or Ctrl+Z marks the end for some old programs.
  const text = bytes.subarray(0, bytes.findLastIndex((byte) => byte > 32) + 1);
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = text.indexOf(10, start + PIECE_BYTES);
    if (end < 0) end = text.length;
    pieces.push(
      decodeNames(text.subarray(start, end), onGuess)
        .replace(/\r$/, '')
        .split(/\r*\n|\r/),
    );
  }
  return pieces.flat();
}

/** Without a comment's mark before it, Krakatoa's type, or a unit after it. */
function nameOf(cell: string): string {
  const name = cell.slice(0, 256).replace(/^(#|\/\/)\s*|^(float|u?int)\d+\s+/, '');
  return name.replace(/\s*(\([^()]*\)|\[(?![\dxyzw]\])[^[\]]*\])$/i, '').replace(/\s+/g, ' ') || name;
}

/** `undefined` unless the names include a position. */
function knownColumns(names: readonly string[]): number[] | undefined {
  if (names.length < 3 || names.length > LIMITS.columns) return undefined;
  // Each column's one value is its own index.
  const singles = names.map((name, index) => ({ name, isWhole: false, columns: [Int32Array.of(index)] }));
  const found = [...findBuiltIn(joinColumns(singles))];
  if (!found.some(([, { channel }]) => channel.name === 'position')) return undefined;
  return found.flatMap(([{ columns }]) => columns.map(([index]) => index));
}

/** Some programs put a row of units under the names. */
function isUnits(line = ''): boolean {
  return (
    /^[^\d#]*$/.test(line.replace(/(?<=\p{L}\^?)[23]/gu, '')) && !/nan|inf/i.test(line) && !opensQuote(line)
  );
}

function findLayout(lines: readonly string[]): Layout {
  for (const [index, line] of lines.slice(0, MOST_TITLE_LINES).entries()) {
    const splits = DELIMITERS.map((delimiter) => ({ delimiter, cells: splitCells(line, delimiter) }));
    for (const { delimiter, cells } of splits) {
      const names = (delimiter === ' ' && cells[0] === '#' ? cells.slice(1) : cells).map(nameOf);
      const known = knownColumns(names);
      if (known) return { delimiter, first: index + (isUnits(lines[index + 1]) ? 2 : 1), names, known };
    }
    const isNumber = (cell: string): boolean => (numberIn(cell, '.') ?? numberIn(cell, ',')) !== undefined;
    const data = splits.find(({ cells }) => cells.length >= 3 && cells.every(isNumber));
    if (!data) continue;
    const isBare = lines
      .slice(0, index)
      .every(
        (above) =>
          above.startsWith('#') ||
          splitCells(above, data.delimiter).filter(Boolean).length < 3 ||
          data.delimiter === ' ',
      );
    if (data.cells.length > 3 || !isBare) break;
    return { delimiter: data.delimiter, first: index, names: ['x', 'y', 'z'], known: [0, 1, 2] };
  }
  throw new SpindriftError(
    'No row says which columns are the position. Above the numbers, name them x, y and z.',
  );
}

function checkWidth({ line, cells }: Row, { names, delimiter }: Layout): void {
  const width = names.findLastIndex((name) => name !== '') + 1;
  if (cells.length >= width && cells.slice(names.length).every((cell) => cell === '')) return;
  const commas =
    delimiter === ',' ? 'With decimal commas, use semicolons between cells.' : 'Name every column.';
  const advice = cells.length < width ? 'Is the file cut short?' : commas;
  const message = `This row has ${counted(cells.length, 'cell')}, and the header has ${width}. ${advice}`;
  throw new SpindriftError(message, { line });
}

/** Text does not say whether 3 is a whole number, so a column is one only where a float would spoil it. */
function attributeOf(name: string, values: Float64Array): Attribute {
  const isWhole =
    values.every(Number.isInteger) &&
    values.some((value) => Math.fround(value) !== value && (value | 0) === value);
  return { name, isWhole, columns: [values] };
}

/** The cells of those of some columns that have no number, without the apostrophe that keeps one from being a formula. */
function textCells(
  rows: Iterable<Row>,
  columns: readonly number[],
  mark: DecimalMark,
): Map<number, string[]> {
  const found = new Map(columns.map((index) => [index, [] as string[]]));
  for (const { cells } of columns.length > 0 ? rows : []) {
    for (const [index, column] of found) {
      if (numberIn(cells[index], mark) !== undefined) found.delete(index);
      else column.push(cells[index].replace(/^'(?='*\s*[-=+@])/, ''));
    }
  }
  return found;
}

function textAttribute(name: string, cells: readonly string[]): Attribute {
  const texts = [...new Set(cells)];
  const places = new Map(texts.map((text, index) => [text, index]));
  return { name, isWhole: true, texts, columns: [Int32Array.from(cells, (cell) => places.get(cell)!)] };
}

export function readCsv(bytes: Uint8Array, reading: Reading): Contents {
  let isGuessed = false;
  const lines = linesOf(asUtf8(bytes), () => (isGuessed = true));
  const layout = findLayout(lines);
  const { delimiter, first, names, known } = layout;
  const mark = decimalMarkOf(rowsOf(lines, first, delimiter), [...new Set([...known, ...names.keys()])]);
  const columns = names.map((name) => (name === '' ? undefined : new Growing(Float64Array)));
  const faults = new Map<number, string>();
  let count = 0;
  for (const row of rowsOf(lines, first, delimiter)) {
    checkWidth(row, layout);
    checkTableSize(++count, names.length);
    columns.forEach((column, index) => {
      if (!column) return;
      const cell = row.cells[index];
      const value = numberIn(cell, mark);
      if (value !== undefined) return column.push(value);
      const written = `with a decimal ${mark === '.' ? 'point' : 'comma'}`;
      const fault =
        cell === '' ? 'an empty cell' : `"${cell.slice(0, 40)}", which is not a number ${written}`;
      if (known.includes(index)) {
        throw new SpindriftError(`The column "${names[index]}" has ${fault}.`, {
          line: row.line,
          column: index + 1,
        });
      }
      faults.set(index, `line ${row.line} has ${fault}`);
      columns[index] = undefined;
    });
  }
  const attributes = joinColumns(
    columns.flatMap((column, index) => (column ? attributeOf(names[index], column.toArray()) : [])),
  );
  const cellsIn = textCells(rowsOf(lines, first, delimiter), [...faults.keys()], mark);
  for (const [index, fault] of faults) {
    const cells = cellsIn.get(index);
    if (cells?.some(Boolean)) attributes.push(textAttribute(names[index], cells));
    else reading.warn(`The column "${names[index]}" is left out: ${fault}.`);
  }
  if (isGuessed && attributes.some(({ texts }) => texts?.some((text) => /\P{ASCII}/u.test(text))))
    reading.warn('It is not sound UTF-8, so the letters of its texts are a guess. Save it as UTF-8.');
  for (const [attribute, { channel }] of findBuiltIn(attributes)) {
    if (channel.type !== 'color') continue;
    const { columns: parts } = attribute;
    attribute.isWhole =
      parts.every((part) => part.every(Number.isInteger)) &&
      parts.some((part) => part.some((value) => value > 1));
  }
  return { kind: 'particles', particles: tableFrom(count, attributes, reading) };
}
