import { CHANNELS, COMPONENTS, isHiddenChannel, type Channel } from '../../particles/channels.ts';
import { initialOf, type ParticleSource } from '../../particles/group.ts';

/** Rows are interleaved this many at a time, which stays in the cache and needs no copy of the whole file. */
const ROWS_A_BLOCK = 1024;
const ROWS_A_PIECE = 64 * ROWS_A_BLOCK;

/** Written even where no particle has them, so that every frame of a sequence begins alike. */
const ALWAYS: readonly Channel[] = [
  CHANNELS.position,
  CHANNELS.velocity,
  CHANNELS.id,
  CHANNELS.birthTime,
  CHANNELS.size,
];

/** The names that other programs look for. */
const PROPERTIES: Record<string, readonly string[]> = {
  position: ['x', 'y', 'z'],
  velocity: ['vx', 'vy', 'vz'],
  color: ['red', 'green', 'blue'],
};

export function plyPropertiesOf({ name, type }: Channel): readonly string[] {
  if (Object.hasOwn(PROPERTIES, name)) return PROPERTIES[name];
  return COMPONENTS[type].map((component) => (component === '' ? name : `${name}_${component}`));
}

/** The channels of some groups as a file holds them: the built-in ones in their order, then the rest by name. */
export function channelsToWrite(groups: readonly ParticleSource[]): Channel[] {
  const all = [...ALWAYS, ...groups.flatMap((group) => group.channels)];
  const byName = new Map(
    all.filter(({ name }) => !isHiddenChannel(name)).map((channel) => [channel.name, channel]),
  );
  const names = new Set([...Object.keys(CHANNELS), ...[...byName.keys()].sort()]);
  return [...names].flatMap((name) => byName.get(name) ?? []);
}

function* rowsOf(group: ParticleSource, channels: readonly Channel[]): Generator<Uint8Array> {
  const columns = channels.flatMap((channel) =>
    initialOf(group, channel).map((initial, component) => {
      const column = group.column(channel.name, component);
      const source = column ?? (channel.type === 'int' ? Int32Array : Float32Array).from([initial]);
      return { bits: new Int32Array(source.buffer, source.byteOffset, source.length), mask: column ? -1 : 0 };
    }),
  );
  const width = columns.length;
  for (let first = 0; first < group.count; first += ROWS_A_PIECE) {
    const end = Math.min(group.count, first + ROWS_A_PIECE);
    const piece = new Int32Array((end - first) * width);
    for (let block = first; block < end; block += ROWS_A_BLOCK) {
      const blockEnd = Math.min(end, block + ROWS_A_BLOCK);
      for (let property = 0; property < width; property++) {
        const { bits, mask } = columns[property];
        let at = (block - first) * width + property;
        for (let row = block; row < blockEnd; row++, at += width) piece[at] = bits[row & mask];
      }
    }
    yield new Uint8Array(piece.buffer);
  }
}

/** Binary little-endian PLY, a piece at a time. */
export function* writePlyPoints(
  groups: readonly ParticleSource[],
  channels: readonly Channel[] = channelsToWrite(groups),
): Generator<Uint8Array> {
  const header = [
    'ply',
    'format binary_little_endian 1.0',
    `element vertex ${groups.reduce((sum, group) => sum + group.count, 0)}`,
    ...channels.flatMap((channel) =>
      plyPropertiesOf(channel).map((name) => `property ${channel.type === 'int' ? 'int' : 'float'} ${name}`),
    ),
    'end_header\n',
  ];
  yield new TextEncoder().encode(header.join('\n'));
  for (const group of groups) yield* rowsOf(group, channels);
}
