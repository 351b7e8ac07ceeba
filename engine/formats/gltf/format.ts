import type { Format } from '../format.ts';
import { writeGlb } from './write.ts';

const read: Format['read'] = async (bytes, reading) => ({
  kind: 'mesh',
  mesh: await (await import('./read.ts')).readGltf(bytes, reading),
});

export const glb: Format = {
  name: 'GLB',
  extensions: ['.glb'],
  holds: ['mesh'],
  recognizes: ({ raw }) => raw.startsWith('glTF'),
  read,
  write: { mesh: writeGlb },
};

export const gltf: Format = {
  name: 'glTF',
  extensions: ['.gltf'],
  holds: ['mesh'],
  recognizes: ({ text }) =>
    /^\s*\{/.test(text) && /"(asset|accessors|bufferViews|buffers|meshes)"\s*:/.test(text),
  read,
  write: {},
};
