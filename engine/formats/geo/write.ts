import type { Channel } from '../../particles/channels.ts';
import type { ParticleSource } from '../../particles/group.ts';
import { HOUDINI, nameIn } from '../conventions.ts';
import { cellText, columnsOf, encodeText, packedRows, textRows, totalCount, type Column } from '../rows.ts';

/** The types of attribute, by their codes in a binary file. */
export const ATTRIBUTE_TYPES = ['float', 'int', 'string', 'mixed', 'index', 'vector'];

/** Houdini turns a vector with its geometry, and leaves three floats alone. */
const DIRECTIONS = ['velocity', 'spin', 'N'];

function attributesOf(channels: readonly Channel[]) {
  return channels
    .filter(({ name }) => name !== 'position')
    .map((channel) => {
      const [name, factor] = nameIn(HOUDINI, channel, channels);
      const isDirection = channel.type === 'vector' && DIRECTIONS.includes(channel.name);
      const type = channel.type === 'int' ? 'int' : isDirection ? 'vector' : 'float';
      return { channel, name, factor, type, size: channel.initial.length };
    });
}

/** A position has a fourth number, its weight. */
function rowColumns(group: ParticleSource, channels: readonly Channel[]): Column[] {
  return [
    ...columnsOf(
      group,
      channels.find(({ name }) => name === 'position')!,
    ),
    new Float32Array(group.count).fill(1),
    ...attributesOf(channels).flatMap(({ channel, factor }) => columnsOf(group, channel, 1 / factor)),
  ];
}

function bigEndian(bytes: 2 | 4, ...values: number[]): Uint8Array {
  const digits = values.flatMap((value) => [value >> 24, value >> 16, value >> 8, value].slice(-bytes));
  return Uint8Array.from(digits);
}

export function* writeBgeo(
  groups: readonly ParticleSource[],
  channels: readonly Channel[],
): Generator<Uint8Array> {
  const attributes = attributesOf(channels);
  yield encodeText('BgeoV');
  // The version; then points, primitives, two kinds of group, and four kinds of attribute.
  yield bigEndian(4, 5, totalCount(groups), 0, 0, 0, attributes.length, 0, 0, 0);
  for (const { name, size, type } of attributes) {
    const letters = encodeText(name);
    const defaults = new Uint8Array(4 * size);
    yield Uint8Array.of(
      ...bigEndian(2, letters.length),
      ...letters,
      ...bigEndian(2, size),
      ...bigEndian(4, ATTRIBUTE_TYPES.indexOf(type)),
      ...defaults,
    );
  }
  for (const group of groups) yield* packedRows(group.count, rowColumns(group, channels), false);
  yield Uint8Array.of(0, 0xff);
}

export function* writeGeo(
  groups: readonly ParticleSource[],
  channels: readonly Channel[],
): Generator<Uint8Array> {
  const attributes = attributesOf(channels);
  const header = [
    'PGEOMETRY V5',
    `NPoints ${totalCount(groups)} NPrims 0`,
    'NPointGroups 0 NPrimGroups 0',
    `NPointAttrib ${attributes.length} NVertexAttrib 0 NPrimAttrib 0 NAttrib 0`,
    ...(attributes.length > 0 ? ['PointAttrib'] : []),
    ...attributes.map(({ name, size, type }) => `${name} ${size} ${type}${' 0'.repeat(size)}`),
  ];
  yield encodeText(`${header.join('\n')}\n`);
  for (const group of groups) {
    const columns = rowColumns(group, channels);
    yield* textRows(group.count, (row) => {
      const cells = columns.map((column) => cellText(column, row));
      return cells.slice(0, 4).join(' ') + (cells.length > 4 ? ` (${cells.slice(4).join(' ')})` : '');
    });
  }
  yield encodeText('beginExtra\nendExtra\n');
}
