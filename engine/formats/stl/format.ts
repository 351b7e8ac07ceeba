import type { Format } from '../format.ts';
import { isBinaryStl, isTextStl } from './layout.ts';
import { writeStl } from './write.ts';

export const stl: Format = {
  name: 'STL',
  extensions: ['.stl'],
  holds: ['mesh'],
  recognizes: (head) => isTextStl(head.text) || isBinaryStl(head),
  read: async (bytes) => ({ kind: 'mesh', mesh: (await import('./read.ts')).readStl(bytes) }),
  write: { mesh: writeStl },
};
