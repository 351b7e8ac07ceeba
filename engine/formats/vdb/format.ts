import { bytesAsSource } from '../byte-source.ts';
import { HOUDINI } from '../conventions.ts';
import type { Format } from '../format.ts';
import { MAGIC } from './layout.ts';
import { pointGridOf } from './points/from-particles.ts';
import { openVdb } from './read.ts';
import { writeVdb } from './write.ts';

/** Its reader is not imported lazily, since the pool's threads must know its tasks. */
export const vdb: Format = {
  name: 'OpenVDB',
  extensions: ['.vdb'],
  holds: ['volume', 'particles'],
  convention: HOUDINI,
  holdsText: true,
  recognizes: ({ raw }) => raw.startsWith(MAGIC.slice(0, 5)),
  read: async (bytes) => ({ kind: 'volume', volumes: openVdb(bytesAsSource(bytes)) }),
  open: openVdb,
  write: {
    volume: writeVdb,
    particles: (groups, channels) => writeVdb(undefined, [pointGridOf(groups, channels)]),
  },
};
