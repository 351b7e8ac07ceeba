import { decompress } from 'fzstd';

import { LIMITS } from '../../limits.ts';
import { exp } from '../../math/elementary.ts';
import { SpindriftError } from '../../problem.ts';
import { harmonicName } from '../../splats/harmonics.ts';
import { Cursor, damaged, UINT16, UINT32, UINT64, UINT8 } from '../binary.ts';
import type { Reading } from '../format.ts';
import { checkTableSize, type ParticleTable } from '../particle-table.ts';
import { COLOR_SPAN, harmonicsOfDegree, HIGHEST_DEGREE, ROTATION_STEP, SCALE_BIAS } from './spz-layout.ts';
import { blankSplats, finishSplats, FLAT_HARMONIC, scalarChannel } from './table.ts';

const STREAMS = ['positions', 'opacities', 'colours', 'scales', 'rotations', 'harmonics'];
const HAS_EXTENSIONS = 2;

/** Zstandard packs by at most this factor: a block of 128 KiB in four bytes. */
const MOST_PACKING = 32_768;

/** What a Zstandard frame says that it holds, if it says. */
function declaredLength(frame: Uint8Array): number | undefined {
  const cursor = new Cursor(frame, true, 4);
  const flags = cursor.number(UINT8);
  const isOneSegment = (flags & 32) !== 0;
  cursor.skip(Number(!isOneSegment) + [0, 1, 2, 4][flags & 3]);
  if (flags >> 6 === 0 && !isOneSegment) return undefined;
  return cursor.number([UINT8, UINT16, UINT32, UINT64][flags >> 6]) + (flags >> 6 === 1 ? 256 : 0);
}

function unpack(frame: Uint8Array, length: number, name: string): Uint8Array {
  if (length > MOST_PACKING * frame.length || (declaredLength(frame) ?? length) !== length)
    throw damaged(`its ${name} do not match its count of splats`);
  try {
    return decompress(frame, new Uint8Array(length)).subarray(0, length);
  } catch {
    throw damaged(`its ${name} cannot be unpacked`);
  }
}

/** A stream that would be empty is not in the table. */
function packedStreams(cursor: Cursor, streamCount: number, lengths: number[]): Uint8Array[] {
  const wanted = lengths.filter((length) => length > 0).length;
  if (streamCount !== wanted) throw damaged(`it has ${streamCount} streams, and needs ${wanted}`);
  cursor.at = cursor.number(UINT32);
  cursor.within = 'its table of streams';
  const table = lengths.slice(0, wanted).map(() => [cursor.number(UINT64), cursor.number(UINT64)]);
  const frames = table.map(([packedLength, length], index) => {
    cursor.within = `its ${STREAMS[index]}`;
    if (length !== lengths[index]) throw damaged(`${cursor.within} do not match its count of splats`);
    return cursor.take(packedLength);
  });
  return lengths.map((length, index) =>
    length > 0 ? unpack(frames[index], length, STREAMS[index]) : new Uint8Array(),
  );
}

function readRotation(bytes: Uint8Array, row: number, version: number, into: Float32Array[]): void {
  const largest = version < 3 ? 3 : bytes[4 * row + 3] >> 6;
  let bits =
    bytes[4 * row] | (bytes[4 * row + 1] << 8) | (bytes[4 * row + 2] << 16) | (bytes[4 * row + 3] << 24);
  let rest = 1;
  for (let part = 3; part >= 0; part--) {
    if (part === largest) continue;
    const value =
      version < 3 ? bytes[3 * row + part] / 127.5 - 1 : (bits & 512 ? -1 : 1) * (bits & 511) * ROTATION_STEP;
    bits >>= 10;
    into[part][row] = value;
    rest -= value * value;
  }
  into[largest][row] = Math.sqrt(Math.max(0, rest));
}

/** Takes a file of version 2 or 3 with its gzip wrapping already off. */
export function readSpz(bytes: Uint8Array, { warn }: Reading): ParticleTable {
  const cursor = new Cursor(bytes, true, 4);
  const [version, count] = [cursor.number(UINT32), cursor.number(UINT32)];
  const [degree, fractionBits, flags, streamCount] = cursor.take(4);
  if (version < 2 || version > 4)
    throw new SpindriftError(`This is version ${version} of SPZ, and Spindrift reads versions 2 to 4.`);
  if (degree > HIGHEST_DEGREE) throw damaged(`its harmonics have degree ${degree}`);
  if (fractionBits > 30) throw damaged(`its positions have ${fractionBits} bits after the point`);
  if (flags & HAS_EXTENSIONS) warn('Its extensions are left out, so its axes are as they are stored.');
  checkTableSize(count, 0);
  const harmonicCount = harmonicsOfDegree(degree);
  const lengths = [9, 1, 3, 3, version < 3 ? 3 : 4, 3 * harmonicCount].map((width) => width * count);
  if (lengths.reduce((sum, length) => sum + length) > LIMITS.fileBytes)
    throw new SpindriftError('Unpacked, it is larger than the limit of 2 GiB.');
  const plainStream = (length: number, index: number): Uint8Array => {
    cursor.within = `its ${STREAMS[index]}`;
    return cursor.take(length);
  };
  const [positions, opacities, colors, scales, rotations, harmonics] =
    version < 4 ? lengths.map(plainStream) : packedStreams(cursor, streamCount, lengths);

  const splats = blankSplats(count);
  const sigmas = Float32Array.from({ length: 256 }, (_, byte) => exp((byte - SCALE_BIAS) / 16));
  const unit = 2 ** -fractionBits;
  for (let row = 0; row < count; row++) {
    for (let axis = 0, at = 3 * row; axis < 3; axis++, at++) {
      const shifted =
        (positions[3 * at] << 8) | (positions[3 * at + 1] << 16) | (positions[3 * at + 2] << 24);
      splats.position[axis][row] = (shifted >> 8) * unit;
      splats.color[axis][row] = 0.5 + (FLAT_HARMONIC * (colors[at] / 255 - 0.5)) / COLOR_SPAN;
      splats.scale[axis][row] = sigmas[scales[at]];
    }
    splats.opacity[0][row] = opacities[row] / 255;
    readRotation(rotations, row, version, splats.alignment);
  }
  const higher = Array.from({ length: 3 * harmonicCount }, (_, index) => {
    const column = new Float32Array(count);
    const offset = 3 * (index % harmonicCount) + Math.floor(index / harmonicCount);
    for (let row = 0; row < count; row++) column[row] = harmonics[3 * harmonicCount * row + offset] / 128 - 1;
    return scalarChannel(harmonicName(index), column);
  });
  return finishSplats(splats, higher);
}
