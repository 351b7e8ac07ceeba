// SuperSplat's compressed PLY. A splat is four words of fractions, and each run of 256 splats has a row of
// the element `chunk`, with the ranges that they are fractions of. An element `sh` may hold the harmonics.
import { exp } from '../../math/elementary.ts';
import { harmonicName } from '../../splats/harmonics.ts';
import { damaged, type Numbers } from '../binary.ts';
import { checkTableSize, type ParticleTable, type TableChannel } from '../particle-table.ts';
import type { Element } from '../ply/elements.ts';
import { blankSplats, finishSplats, scalarChannel } from './table.ts';

const CHUNK_SPLATS = 256;

/** The bits of each part of a word, from the top. */
const VECTOR_BITS = [11, 10, 11];
const COLOR_BITS = [8, 8, 8, 8];
const ROTATION_BITS = [2, 10, 10, 10];

/** A byte of a harmonic spans from minus a half of this to plus a half. */
const HARMONIC_SPAN = 8;

const find = (element: Element | undefined, name: string): Numbers | undefined =>
  element?.properties.find((property) => property.name === name && !property.sizes)?.values;

export const isCompressedPly = (vertices: Element): boolean => !!find(vertices, 'packed_position');

function columnOf(element: Element | undefined, name: string, rows: number): Numbers {
  const column = find(element, name);
  if (column?.length !== rows) throw damaged(`its compressed splats need ${rows} values of "${name}"`);
  return column;
}

/** Gives one part of each word, from 0 to 1. */
function fractionsOf(words: Numbers, bits: readonly number[], part: number): (row: number) => number {
  const shift = bits.slice(part + 1).reduce((sum, width) => sum + width, 0);
  const most = (1 << bits[part]) - 1;
  return (row) => ((words[row] >>> shift) & most) / most;
}

/** The top bits say which part is left out, counting from the real one. It is the largest, and is positive. */
function unpackRotations(words: Numbers, [x, y, z, w]: Float32Array[]): void {
  const parts = [w, x, y, z];
  const fractions = [1, 2, 3].map((part) => fractionsOf(words, ROTATION_BITS, part));
  for (let row = 0; row < words.length; row++) {
    const largest = words[row] >>> 30;
    let rest = 1;
    for (let given = 0; given < 3; given++) {
      const value = (fractions[given](row) - 0.5) * Math.SQRT2;
      parts[given < largest ? given : given + 1][row] = value;
      rest -= value * value;
    }
    parts[largest][row] = Math.sqrt(Math.max(0, rest));
  }
}

/** A byte stands for the middle of its step, but the first and the last for the ends. */
function harmonicsOf(element: Element | undefined, count: number): TableChannel[] {
  const levels = Float32Array.from({ length: 256 }, (_, byte) => {
    const fraction = byte % 255 === 0 ? byte / 255 : (byte + 0.5) / 256;
    return (fraction - 0.5) * HARMONIC_SPAN;
  });
  const names = element?.properties.map((_, index) => harmonicName(index)) ?? [];
  checkTableSize(count, names.length);
  return names.map((name) =>
    scalarChannel(
      name,
      new Float32Array(columnOf(element, name, count)).map((byte) => levels[byte & 255]),
    ),
  );
}

export function splatsFromCompressedPly(vertices: Element, chunks?: Element, sh?: Element): ParticleTable {
  const { count } = vertices;
  const [positions, scales, rotations, colors] = ['position', 'scale', 'rotation', 'color'].map((name) =>
    columnOf(vertices, `packed_${name}`, count),
  );
  const within = (range: string, fraction: (row: number) => number): ((row: number) => number) => {
    const [lows, highs] = ['min', 'max'].map((end) =>
      columnOf(chunks, `${end}_${range}`, Math.ceil(count / CHUNK_SPLATS)),
    );
    return (row) => {
      const chunk = Math.floor(row / CHUNK_SPLATS);
      return lows[chunk] + (highs[chunk] - lows[chunk]) * fraction(row);
    };
  };
  const fill = (column: Float32Array, valueOf: (row: number) => number): void => {
    for (let row = 0; row < count; row++) column[row] = valueOf(row);
  };
  const splats = blankSplats(count);
  for (let axis = 0; axis < 3; axis++) {
    fill(splats.position[axis], within('xyz'[axis], fractionsOf(positions, VECTOR_BITS, axis)));
    const logarithm = within(`scale_${'xyz'[axis]}`, fractionsOf(scales, VECTOR_BITS, axis));
    fill(splats.scale[axis], (row) => exp(logarithm(row)));
    // Older files have no ranges of colour.
    const color = fractionsOf(colors, COLOR_BITS, axis);
    fill(splats.color[axis], find(chunks, 'min_r') ? within('rgb'[axis], color) : color);
  }
  fill(splats.opacity[0], fractionsOf(colors, COLOR_BITS, 3));
  unpackRotations(rotations, splats.alignment);
  return finishSplats(splats, harmonicsOf(sh, count));
}
