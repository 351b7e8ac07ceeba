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

test('a stray byte spoils no other letter of a CSV, and a guess at its texts is warned of', async () => {
  const found = async (...pieces) => {
    const { particles, warnings } = await read(Buffer.concat([Buffer.from('x,y,z,name\n1,2,3,'), ...pieces]));
    return [particles.channels[1].texts[0], warnings.length];
  };
  expect(await found(Buffer.from('Zoë'))).toEqual(['Zoë', 0]);
  expect(await found(Buffer.from('Zoë', 'latin1'))).toEqual(['Zoë', 1]);
  expect(await found(Buffer.from('Zoë'), Buffer.of(0x92))).toEqual(['Zoë\ufffd', 1]);
});

test("a glTF's broken JSON has a line, and a null in its transforms a warning", async () => {
  const gltfOf = (x) => `{"asset": {"version": "2.0"},\n"nodes": [{"mesh": 0, "translation": [${x}, 0, 0]}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
    "bufferViews": [{"buffer": 0, "byteLength": 36}], "buffers": [{"byteLength": 36, "uri": "a.bin"}]}`;
  const beside = { 'a.bin': new Uint8Array(Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0).buffer) };
  const warningsOf = async (x) => (await read(gltfOf(x), 'a.gltf', beside)).warnings;
  await expect(warningsOf(NaN)).rejects.toThrow('line 2, column 39: Broken JSON: NaN is not a value');
  expect([await warningsOf(1), await warningsOf(null)]).toEqual([[], [expect.stringContaining('null')]]);
});
