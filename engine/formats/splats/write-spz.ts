import { log } from '../../math/elementary.ts';
import type { Channel } from '../../particles/channels.ts';
import type { ParticleSource } from '../../particles/group.ts';
import { SpindriftError } from '../../problem.ts';
import { harmonicName } from '../../splats/harmonics.ts';
import { sigmaOf, type Splats } from '../../splats/splats.ts';
import { deflated } from '../deflate.ts';
import { joinedColumns, binaryRows, encodeText } from '../rows.ts';
import {
  COLOR_SPAN,
  harmonicsOfDegree,
  HIGHEST_DEGREE,
  ROTATION_STEP,
  SCALE_BIAS,
  SPZ_SIGNATURE,
} from './spz-layout.ts';
import { FLAT_HARMONIC, splatsOfGroups, toByte } from './table.ts';

/** The last that is gzipped, which more programs read. */
const VERSION = 3;
const USUAL_FRACTION_BITS = 12;
const LARGEST_FIXED = 2 ** 23 - 1;

function fractionBitsFor({ position }: Splats): number {
  const reachOf = (column: Float32Array): number =>
    column.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const reach = Math.max(...position.map(reachOf));
  for (let bits = USUAL_FRACTION_BITS; bits >= 0; bits--) if (reach * 2 ** bits <= LARGEST_FIXED) return bits;
  throw new SpindriftError(`SPZ cannot hold a position of ${reach}. Write a PLY file instead.`);
}

function packRotation(parts: number[]): number {
  const sizes = parts.map(Math.abs);
  const largest = Math.max(0, sizes.indexOf(Math.max(...sizes)));
  const step = ROTATION_STEP * Math.sqrt(parts.reduce((sum, part) => sum + part * part, 0));
  let bits = largest;
  parts.forEach((part, index) => {
    if (index === largest) return;
    bits = (bits << 10) | (part * parts[largest] < 0 ? 512 : 0) | Math.round(sizes[index] / step);
  });
  return bits;
}

function* streamsOf(groups: readonly ParticleSource[], channels: readonly Channel[]): Generator<Uint8Array> {
  const splats = splatsOfGroups(groups);
  const { count } = splats;
  const harmonic = (index: number) => channels.find(({ name }) => name === harmonicName(index));
  let found = 0;
  while (harmonic(found)) found++;
  let degree = HIGHEST_DEGREE;
  while (3 * harmonicsOfDegree(degree) > found) degree--;
  const fractionBits = fractionBitsFor(splats);
  const bytes = (width: number, valueOf: (row: number, part: number) => number) =>
    binaryRows(count, width, (view, at, row) => {
      for (let part = 0; part < width; part++) view.setUint8(at + part, toByte(valueOf(row, part)));
    });

  yield encodeText(SPZ_SIGNATURE);
  yield new Uint8Array(Uint32Array.of(VERSION, count).buffer);
  yield Uint8Array.of(degree, fractionBits, 0, 0);
  yield* bytes(9, (row, part) => {
    const fixed = Math.round(splats.position[Math.floor(part / 3)][row] * (1 << fractionBits));
    return (fixed >> (8 * (part % 3))) & 255;
  });
  yield* bytes(1, (row) => 255 * splats.opacity[0][row]);
  yield* bytes(
    3,
    (row, part) => 255 * (0.5 + (COLOR_SPAN * (splats.color[part][row] - 0.5)) / FLAT_HARMONIC),
  );
  yield* bytes(3, (row, axis) => SCALE_BIAS + 16 * log(sigmaOf(splats, row, axis)));
  yield* binaryRows(count, 4, (view, at, row) =>
    view.setInt32(at, packRotation(splats.alignment.map((column) => column[row])), true),
  );
  const each = Math.floor(found / 3);
  const columns = Array.from(
    { length: 3 * harmonicsOfDegree(degree) },
    (_, part) => joinedColumns(groups, harmonic((part % 3) * each + Math.floor(part / 3))!)[0],
  );
  if (degree > 0) yield* bytes(columns.length, (row, part) => 128 * (columns[part][row] + 1));
}

export function writeSpz(
  groups: readonly ParticleSource[],
  channels: readonly Channel[],
): Iterable<Uint8Array> {
  return deflated(streamsOf(groups, channels), 'gzip');
}
