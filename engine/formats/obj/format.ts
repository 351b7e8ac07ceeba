import type { Format } from '../format.ts';
import { OBJ_COMMENT, writeObj } from './write.ts';

export const obj: Format = {
  name: 'OBJ',
  extensions: ['.obj'],
  holds: ['mesh', 'particles'],
  recognizes: ({ text }) => /^[ \t]*v[ \t\xa0]+[-+.\d]/m.test(text) || text.startsWith(OBJ_COMMENT),
  read: async (bytes, reading) => (await import('./read.ts')).readObj(bytes, reading),
  write: { mesh: writeObj },
};
