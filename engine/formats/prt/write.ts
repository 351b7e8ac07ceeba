import type { Channel } from '../../particles/channels.ts';
import type { ParticleSource } from '../../particles/group.ts';
import { SpindriftError } from '../../problem.ts';
import { KRAKATOA, nameIn } from '../conventions.ts';
import { deflated } from '../deflate.ts';
import { columnsOf, encodeText, packedRows, totalCount } from '../rows.ts';
import { CHANNEL_BYTES, HEADER_BYTES, MAGIC, NAME_BYTES } from './layout.ts';

const [INT32_CODE, FLOAT32_CODE] = [1, 4];

function headerOf(count: number, channels: readonly Channel[]): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + 12 + CHANNEL_BYTES * channels.length);
  const view = new DataView(bytes.buffer);
  const setInts = (at: number, ...values: number[]): void =>
    values.forEach((value, index) => view.setInt32(at + 4 * index, value, true));
  bytes.set(MAGIC);
  setInts(8, HEADER_BYTES);
  bytes.set(encodeText('Extensible Particle Format'), 12);
  // The version, the count in 64 bits, a reserved 4, and the size of the table of channels.
  setInts(44, 1, count, 0, 4, channels.length, CHANNEL_BYTES);
  let offset = 0;
  channels.forEach((channel, index) => {
    const at = HEADER_BYTES + 12 + CHANNEL_BYTES * index;
    const name = encodeText(nameIn(KRAKATOA, channel, channels)[0]);
    if (name.length >= NAME_BYTES) {
      throw new SpindriftError(
        `PRT allows ${NAME_BYTES - 1} letters in a name, and "${channel.name}" has more. Use another format.`,
      );
    }
    bytes.set(name, at);
    setInts(
      at + NAME_BYTES,
      channel.type === 'int' ? INT32_CODE : FLOAT32_CODE,
      channel.initial.length,
      offset,
    );
    offset += 4 * channel.initial.length;
  });
  return bytes;
}

function* rowsOf(groups: readonly ParticleSource[], channels: readonly Channel[]): Generator<Uint8Array> {
  for (const group of groups) {
    const columns = channels.flatMap((channel) =>
      columnsOf(group, channel, 1 / nameIn(KRAKATOA, channel, channels)[1]),
    );
    yield* packedRows(group.count, columns, true);
  }
}

/** Version 1.0, which every reader of PRT knows. */
export function* writePrt(
  groups: readonly ParticleSource[],
  channels: readonly Channel[],
): Generator<Uint8Array> {
  yield headerOf(totalCount(groups), channels);
  yield* deflated(rowsOf(groups, channels), 'zlib');
}
