import { gunzipSync, gzipSync } from 'node:zlib';

import { expect, test } from 'vitest';

import { expectNear } from '../../../nodes/testing/simulate.ts';
import { channelsOf, read, write } from '../testing/files.ts';
import { asSpzVersion4, compressedPly, sampleSplats } from './testing/samples.ts';

const plyOf = (values) =>
  [
    'ply\nformat ascii 1.0\nelement vertex 1',
    ...Object.keys(values).map((name) => `property float ${name}`),
    `end_header\n${Object.values(values).join(' ')}\n`,
  ].join('\n');

test("a trainer's logarithms, logit and harmonics become a particle's channels", async () => {
  const file = plyOf({
    ...{
      x: 1,
      y: 2,
      z: 3,
      nx: 0,
      ny: 0,
      nz: 0,
      f_dc_0: Math.sqrt(Math.PI),
      f_dc_1: 0,
      f_dc_2: -Math.sqrt(Math.PI),
    },
    ...{ f_rest_0: 0.25, opacity: Math.log(3), scale_0: Math.log(0.5), scale_1: Math.log(0.25) },
    ...{ rot_0: 4, rot_1: 0, rot_2: 3, rot_3: 0 },
  });
  const channels = channelsOf(await read(file));
  const wanted = {
    position: [1, 2, 3],
    size: 2,
    scale: [1, 0.5, 0],
    color: [1, 0.5, 0],
    alignment: [0, 0.6, 0, 0.8],
    opacity: 0.75,
    f_rest_0: 0.25,
  };
  expect(Object.keys(channels)).toEqual(Object.keys(wanted));
  expectNear(Object.values(channels), Object.values(wanted));
});

test.each([
  ['a.ply', 1e-5],
  ['a.splat', 0.01],
  ['a.spz', 0.04],
])('%s keeps splats as well as its numbers can, and is known without its name', async (name, tolerance) => {
  const contents = await read(write(name, sampleSplats()));
  expect(contents.particles.isSplats).toBe(true);
  const [{ alignment, ...found }, wanted] = [channelsOf(contents), channelsOf(sampleSplats())];
  expect(Object.keys(found)).toHaveLength(name === 'a.splat' ? 5 : 14);
  for (const channel in found) expectNear(found[channel], wanted[channel], tolerance);
  for (let row = 0; row < 6; row++) {
    const cosine = alignment.reduce(
      (sum, column, part) => sum + column[row] * wanted.alignment[part][row],
      0,
    );
    expect(Math.abs(cosine)).toBeCloseTo(1, 3);
  }
});

test('versions 2 and 4 of SPZ are read, and others are refused by number', async () => {
  const file = write('a.spz', sampleSplats());
  expect(channelsOf(await read(asSpzVersion4(file)))).toEqual(channelsOf(await read(file)));
  const second = Buffer.from(
    '4e475350 02000000 01000000 00080000 000100 80ffff 000000 ff 808080 a0a0a0 cc8080'.replaceAll(' ', ''),
    'hex',
  );
  const { position, size, alignment } = channelsOf(await read(gzipSync(second)));
  expectNear([position, size, alignment], [1, -0.5, 0, 4, 0.6, 0, 0, 0.8], 0.005);
  await expect(read(gunzipSync(file).fill(9, 4, 5), 'new.spz')).rejects.toThrow(
    'new.spz: This is version 9 of SPZ',
  );
});

test('what cannot be read or written is refused with its cause', async () => {
  await expect(read(write('a.splat', sampleSplats()).subarray(0, 100))).rejects.toThrow(
    'ends within splat 4',
  );
  await expect(read(plyOf({ packed_position: 1 }))).rejects.toThrow('need 1 values of "packed_scale"');
  const far = sampleSplats();
  far.particles.channels[0].columns[0][0] = 1e9;
  expect(() => write('a.spz', far)).toThrow('SPZ cannot hold a position');
});

test("a compressed PLY's splats are fractions of their own chunk's ranges", async () => {
  const contents = await read(compressedPly(true));
  const last = (channels) => Object.values(channels).map((columns) => columns.map((column) => column[256]));
  const { position, ...channels } = channelsOf(contents);
  expect([contents.particles.isSplats, contents.warnings]).toEqual([true, []]);
  expectNear(
    position.map((column) => [column[255], column[256]]),
    [1, 12, 0, 10, 1 / 23, 10 + 2 / 23],
  );
  expect(Object.keys(channels)).toEqual([
    'size',
    'scale',
    'color',
    'alignment',
    'opacity',
    'f_rest_0',
    'f_rest_1',
    'f_rest_2',
  ]);
  expectNear(
    last(channels),
    [
      4,
      [1, 0.25, 0.25 ** (22 / 23)],
      [1.5, 0.5, 0.7],
      [0, Math.SQRT1_2, 0, -Math.SQRT1_2],
      0.4,
      -4,
      1 / 64,
      4,
    ],
    1e-3,
  );
  expectNear(last(channelsOf(await read(compressedPly(false))))[3], [1, 0, 0.2]);
});
