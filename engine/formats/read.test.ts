import { zipSync } from 'fflate';
import { expect, test } from 'vitest';

import { read } from './testing/files.ts';

const zipOf = (name) => zipSync({ [name]: new Uint8Array(9) });

test.each([
  ['a USD file', '#usda 1.0\nint[] faceVertexIndices = [0, 1, 2, 3, 4]\n'],
  ['a USD file', zipOf('scene.usdc')],
  ['an OFF mesh', 'OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n'],
  ['a PCD point cloud', '# .PCD v0.7\nFIELDS x y z\nDATA ascii\n1 2 3\n'],
  ['a LAS or LAZ scan', 'LASF\0\0\0\0'],
  ['a SOG file', zipOf('means_l.webp')],
  ['an Office or 3MF file', zipOf('[Content_Types].xml')],
  ['a zip archive', zipOf('statue.obj')],
  ['a picture', Buffer.from('89504e470d0a1a0a', 'hex')],
])('%s is refused by name', async (what, content) => {
  await expect(read(content)).rejects.toThrow(`file: This is ${what}`);
});

test('a small thing far from the origin is warned of, and a large or a near one is not', async () => {
  const warningsOf = async (text) => (await read(text)).warnings.join();
  expect(await warningsOf('x,y,z\n500000.12,5400000.34,9\n500020.56,5400031.78,11')).toContain(
    '5,400,001 units from the origin, where positions are rounded to steps of 0.5.',
  );
  expect(await warningsOf('v 0 0 -70000\nv 1 0 -70000\nv 0 1 -70000\nf 1 2 3')).toContain('steps of 0.0078.');
  expect(await warningsOf('x,y,z\n0,5400000,9\n0,5000000,9')).toBe('');
  expect(await warningsOf('x,y,z\n0,5400,9\n0,5400.01,9')).toBe('');
});
