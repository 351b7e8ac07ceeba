// The properties that splat trainers write in a PLY file.
import { exp, log } from '../../math/elementary.ts';
import { sigmaOf, SPLAT_CHANNELS } from '../../splats/splats.ts';
import { joinColumns, tableFrom, type Attribute } from '../attributes.ts';
import type { Reading } from '../format.ts';
import { sourceOf, type ParticleTable } from '../particle-table.ts';
import { blankSplats, finishSplats, FLAT_HARMONIC, scalarChannel, splatsOfGroups } from './table.ts';

const COLORS = ['f_dc_0', 'f_dc_1', 'f_dc_2'];
const SCALES = ['scale_0', 'scale_1', 'scale_2'];
/** In our order: the file has the quaternion's real part first. */
const ROTATIONS = ['rot_1', 'rot_2', 'rot_3', 'rot_0'];
/** Trainers write normals, but only as zeros. */
const NORMALS = ['nx', 'ny', 'nz'];
const TAKEN = [...COLORS, ...SCALES, ...ROTATIONS, 'opacity'];

/** Keeps logarithms finite. */
const LEAST = 1e-8;

const isSplatChannel = (name: string): boolean => SPLAT_CHANNELS.some((own) => own === name);

/** `undefined` unless the properties are those of splats. Flat splats have no third scale. */
export function splatsFromPly(
  count: number,
  properties: readonly Attribute[],
  reading: Reading,
): ParticleTable | undefined {
  const columns = new Map(properties.map(({ name, columns: [column] }) => [name, column]));
  if (![...ROTATIONS, 'scale_0', 'scale_1', 'opacity'].every((name) => columns.has(name))) return undefined;
  const isUsed = ({ name, columns: [column] }: Attribute): boolean =>
    !TAKEN.includes(name) && (!NORMALS.includes(name) || column.some((value) => value !== 0));
  const { channels } = tableFrom(count, joinColumns(properties.filter(isUsed)), reading);
  const splats = blankSplats(count);
  const fill = (into: Float32Array[], names: string[], decode: (value: number) => number): void =>
    names.forEach((name, part) => {
      const [from, to] = [columns.get(name), into[part]];
      for (let row = 0; from && row < count; row++) to[row] = decode(from[row]);
    });
  for (const column of splats.color) column.fill(1);
  for (const { name, columns: given } of channels) {
    if (name === 'position' || name === 'color') splats[name] = given as Float32Array[];
  }
  fill(splats.color, COLORS, (value) => 0.5 + FLAT_HARMONIC * value);
  fill(splats.scale, SCALES, exp);
  fill(splats.alignment, ROTATIONS, (value) => value);
  fill(splats.opacity, ['opacity'], (value) => 1 / (1 + exp(-value)));
  return finishSplats(
    splats,
    channels.filter(({ name }) => !isSplatChannel(name)),
  );
}

/** The same particles, in the channels that make a PLY file of them one of splats. */
export function asPlySplats(table: ParticleTable): ParticleTable {
  const splats = splatsOfGroups([sourceOf(table)]);
  const logit = (share: number): number => log(Math.max(share, LEAST) / Math.max(1 - share, LEAST));
  const logSigmas = (axis: number): Float32Array =>
    splats.size[0].map((_, row) => log(Math.max(sigmaOf(splats, row, axis), LEAST * LEAST)));
  const coefficients = (part: number): Float32Array =>
    splats.color[part].map((value) => (value - 0.5) / FLAT_HARMONIC);
  return {
    count: table.count,
    channels: [
      { name: 'position', type: 'vector', columns: splats.position },
      ...COLORS.map((name, part) => scalarChannel(name, coefficients(part))),
      ...table.channels.filter(({ name }) => !isSplatChannel(name)),
      scalarChannel('opacity', splats.opacity[0].map(logit)),
      ...SCALES.map((name, axis) => scalarChannel(name, logSigmas(axis))),
      ...[3, 0, 1, 2].map((part) => scalarChannel(ROTATIONS[part], splats.alignment[part])),
    ],
  };
}
