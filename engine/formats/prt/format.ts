import { KRAKATOA } from '../conventions.ts';
import type { Format } from '../format.ts';
import { writePrt } from './write.ts';

export const prt: Format = {
  name: 'Krakatoa PRT',
  extensions: ['.prt'],
  holds: ['particles'],
  convention: KRAKATOA,
  recognizes: ({ raw }) => raw.startsWith('\xc0PRT'),
  read: async (bytes, reading) => (await import('./read.ts')).readPrt(bytes, reading),
  write: { particles: writePrt },
};
