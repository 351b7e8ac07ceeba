import type { Format } from '../format.ts';
import { writePlyMesh } from './write-mesh.ts';
import { writePlyPoints } from './write-points.ts';

export const ply: Format = {
  name: 'PLY',
  extensions: ['.ply'],
  holds: ['mesh', 'particles'],
  recognizes: ({ text }) => /^\s*ply\s/i.test(text),
  read: async (bytes, reading) => (await import('./read.ts')).readPly(bytes, reading),
  write: { mesh: writePlyMesh, particles: writePlyPoints },
};
