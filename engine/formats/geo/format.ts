// Houdini's classic geometry. Its later containers are recognised too, so as to be refused by name.
import { HOUDINI } from '../conventions.ts';
import type { Format } from '../format.ts';
import { writeBgeo, writeGeo } from './write.ts';

export const bgeo: Format = {
  name: 'Houdini bgeo',
  extensions: ['.bgeo', '.bgeo.gz', '.bhclassic'],
  holds: ['particles'],
  convention: HOUDINI,
  recognizes: ({ raw }) => ['Bgeo', '\x7fNSJb', '\x7fbJSN', 'scf1'].some((magic) => raw.startsWith(magic)),
  read: async (bytes, reading) => (await import('./read.ts')).readBgeo(bytes, reading),
  write: { particles: writeBgeo },
};

export const geo: Format = {
  name: 'Houdini geo',
  extensions: ['.geo', '.geo.gz', '.hclassic'],
  holds: ['particles'],
  convention: HOUDINI,
  recognizes: ({ text }) => /^\s*(PGEOMETRY|\[\s*"fileversion")/.test(text),
  read: async (bytes, reading) => (await import('./read.ts')).readGeo(bytes, reading),
  write: { particles: writeGeo },
};
