// The spherical harmonics above degree 0, by which a splat's colour depends on the way that it is seen.
import { transformDirection, type Transform } from '../geometry/transform.ts';
import { normalize, type Vector3 } from '../math/vector.ts';

/** For each colour, up to degree 3. */
const MOST_TERMS = 15;

/** The channel of a coefficient: all those of red come first, then green's, then blue's. */
export const harmonicName = (index: number): string => `f_rest_${index}`;

export const HARMONIC_CHANNELS = Array.from({ length: 3 * MOST_TERMS }, (_, index) => harmonicName(index));

/** The columns of a whole number of degrees, or none. */
export function harmonicsOf<Column>(columnNamed: (name: string) => Column | undefined): Column[] {
  const columns: Column[] = [];
  for (let column; (column = columnNamed(harmonicName(columns.length))) !== undefined;) columns.push(column);
  return [9, 24, 45].includes(columns.length) ? columns : [];
}

const root = (share: number): number => Math.sqrt(share / Math.PI);
const [FIRST, SECOND, THIRD] = [
  root(3 / 4),
  [15 / 4, 5 / 16, 15 / 16].map(root),
  [35 / 32, 105 / 4, 21 / 32, 7 / 16, 105 / 16].map(root),
];

/** For a unit direction, in the order and with the signs that trainers use. */
function writeTerms(x: number, y: number, z: number, terms: Float64Array): void {
  const [xx, yy, zz] = [x * x, y * y, z * z];
  terms[0] = -FIRST * y;
  terms[1] = FIRST * z;
  terms[2] = -FIRST * x;
  terms[3] = SECOND[0] * x * y;
  terms[4] = -SECOND[0] * y * z;
  terms[5] = SECOND[1] * (3 * zz - 1);
  terms[6] = -SECOND[0] * x * z;
  terms[7] = SECOND[2] * (xx - yy);
  terms[8] = -THIRD[0] * y * (3 * xx - yy);
  terms[9] = THIRD[1] * x * y * z;
  terms[10] = -THIRD[2] * y * (5 * zz - 1);
  terms[11] = THIRD[3] * z * (5 * zz - 3);
  terms[12] = -THIRD[2] * x * (5 * zz - 1);
  terms[13] = THIRD[4] * z * (xx - yy);
  terms[14] = -THIRD[0] * x * (xx - 3 * yy);
}

/** Writes what the harmonics add to each splat's colour as it is seen from `eye`. Both lists have three numbers a splat. */
export function shadeSplats(
  harmonics: readonly ArrayLike<number>[],
  positions: ArrayLike<number>,
  eye: Readonly<Vector3>,
  shades: Float32Array,
): void {
  const count = harmonics.length / 3;
  const terms = new Float64Array(MOST_TERMS);
  for (let at = 0, row = 0; at < shades.length; at += 3, row++) {
    const x = positions[at] - eye[0];
    const y = positions[at + 1] - eye[1];
    const z = positions[at + 2] - eye[2];
    const distance = Math.sqrt(x * x + y * y + z * z) || 1;
    writeTerms(x / distance, y / distance, z / distance, terms);
    for (let color = 0; color < 3; color++) {
      let sum = 0;
      for (let term = 0; term < count; term++) sum += terms[term] * harmonics[color * count + term][row];
      shades[at + color] = sum;
    }
  }
}

function termsAt(direction: Vector3): Float64Array {
  const terms = new Float64Array(MOST_TERMS);
  writeTerms(...normalize(direction), terms);
  return terms;
}

/** Lebedev's rule on the 26 directions to a cube's faces, edges and corners is exact for a product of two terms. */
const WEIGHTS = [0, 1 / 21, 4 / 105, 9 / 280];

/** How much of each old term goes into each new one. */
function mixingFor(turn: Transform): number[][] {
  const mixing = Array.from({ length: MOST_TERMS }, () => new Array<number>(MOST_TERMS).fill(0));
  for (let place = 0; place < 27; place++) {
    const direction = [1, 3, 9].map((step) => (Math.floor(place / step) % 3) - 1) as Vector3;
    const weight = 4 * Math.PI * WEIGHTS[direction.filter(Boolean).length];
    if (weight === 0) continue;
    const [before, after] = [termsAt(direction), termsAt(transformDirection(turn, direction))];
    mixing.forEach((shares, to) =>
      before.forEach((term, from) => (shares[from] += weight * after[to] * term)),
    );
  }
  return mixing;
}

/** Changes the columns in place, for splats that have been turned. */
export function turnHarmonics(harmonics: readonly Float32Array[], turn: Transform): void {
  const count = harmonics.length / 3;
  if (count === 0) return;
  const mixing = mixingFor(turn);
  for (let first = 0; first < harmonics.length; first += count) {
    const before = harmonics.slice(first, first + count).map((column) => column.slice());
    for (let to = 0; to < count; to++) {
      const column = harmonics[first + to].fill(0);
      before.forEach((source, from) => {
        const share = mixing[to][from];
        if (Math.abs(share) < 1e-9) return;
        for (let row = 0; row < column.length; row++) column[row] += share * source[row];
      });
    }
  }
}
