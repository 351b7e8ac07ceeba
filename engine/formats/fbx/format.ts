import type { Format } from '../format.ts';

export const fbx: Format = {
  name: 'FBX',
  extensions: ['.fbx'],
  holds: ['mesh'],
  recognizes: ({ raw, text }) =>
    raw.startsWith('Kaydara FBX Binary') || /^(; FBX |FBXHeaderExtension:)/m.test(text),
  read: async (bytes, reading) => (await import('./read.ts')).readFbx(bytes, reading),
  write: {},
};
